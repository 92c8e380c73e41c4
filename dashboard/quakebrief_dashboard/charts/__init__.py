"""Plotly figures. Nothing here calls Streamlit."""
