"""What can be asked about a group as a whole: its Archimedean classes, and Hahn's embedding."""
