"""Line editing at a real terminal. Piped input never imports this."""
