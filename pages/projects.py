"""The visitor's saved work: open it, name it, copy it, delete it, and get it back."""

import streamlit as st

from tuflp_ui import shell
from tuflp_ui.projects import actions, listing, recovery

workspace = shell.current_workspace()
workspace.projects.save_all()  # the list is read from the disk, which may be behind
entries = workspace.projects.entries()

with shell.title_row("Projects", "Saved as you go"):
    if st.button("Import files or a project", icon=":material/upload:"):
        st.switch_page(shell.IMPORT)
    recovery.menu(workspace)

with st.container(key="news"):
    actions.show_news(workspace)
if entries:
    listing.projects(workspace, entries)
recovery.other_lists(workspace, is_open=not entries)
if not entries:
    recovery.empty_list(workspace)
listing.deleted(workspace)
