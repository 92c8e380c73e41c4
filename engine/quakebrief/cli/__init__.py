"""The command line. A command imports its calculation only when it runs."""
