"""One module for each command of `patr`, imported only when it is run."""
