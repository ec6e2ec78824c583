"""What the exact element cannot hold in closed form. It enters as further loads on a beam that is subdivided."""
