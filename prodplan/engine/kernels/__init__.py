"""The inner loops. They are plain Python on the arrays of `state.State`, and they allocate nothing."""
