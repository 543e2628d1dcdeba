"""From each kind of file to sheets of cells. Nothing here knows what a plant is."""
