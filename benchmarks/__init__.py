"""Measurements of speed and memory. From the top of the checkout:  python -m benchmarks --help"""
