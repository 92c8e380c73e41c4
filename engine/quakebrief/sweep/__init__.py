"""Many scenarios of one study, a row each."""
