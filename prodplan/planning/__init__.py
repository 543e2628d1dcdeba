"""From the figures of a plant to an audited plan."""
