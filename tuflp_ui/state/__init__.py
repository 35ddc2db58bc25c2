"""What a visitor is working on. Nothing here imports Streamlit."""
