"""`Matrix`, and the ways to and from other libraries' containers."""
