"""Who may open the dashboard: the passcode, and the page that asks for it."""
