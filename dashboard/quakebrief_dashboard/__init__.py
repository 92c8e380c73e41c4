"""The Streamlit dashboard: pages, charts, maps and caches over the engine. It has no public API."""
