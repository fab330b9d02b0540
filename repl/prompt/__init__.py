"""The prompt. Every module here is searched for commands, so keep their imports light."""
