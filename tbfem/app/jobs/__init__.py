"""What the page asks of a worker process. Each job takes a draft and returns plain data, and none loads NiceGUI."""
