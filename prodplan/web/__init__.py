"""The live page of `prodplan open`. Only that command imports this."""
