"""Design a plant, distribution centre and client network."""
