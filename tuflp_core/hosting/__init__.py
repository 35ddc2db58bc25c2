"""What `tuflp app` and the server that it starts agree on."""
