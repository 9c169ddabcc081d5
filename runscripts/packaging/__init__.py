"""What `build-binary` needs to make the competition's binary and its archive."""
