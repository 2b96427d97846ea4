"""What holds across groups: inference, division, components, the embedding and Levi's order."""
