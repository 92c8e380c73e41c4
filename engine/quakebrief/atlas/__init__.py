"""A rough first study of any city, with no network."""
