"""From files to a Plant, with every fault tied to its cell."""
