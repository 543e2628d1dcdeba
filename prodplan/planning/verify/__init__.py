"""The audit and the proof. They read the figures alone, and share no arithmetic with the model."""
