"""Planning from Python. `steps` has what the calls share with the commands, and needs no pandas."""
