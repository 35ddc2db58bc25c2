"""What visitors are working on. Nothing here imports Streamlit.

Each of these builds on those before it: `saved` (the disk), `background` (jobs), `work` (imports,
networks and scenarios), `projects` (work that saves itself) and `visitors` (browsers and tabs).

Three kinds of thread meet here:

- A page's thread, one for each tab that is being drawn, makes every change that a user asks for.
- A job's thread does one piece of slow work, and keeps what comes of it in its own `Job`.
- The tending thread, one for the server, saves projects and ends the jobs of those who have left.

Downloads are built between drawings, on threads of the web server, and read the work as a save
does.

| lock | guards |
|---|---|
| `Registry._lock` | which visitors and tabs there are |
| `ProjectCache._lock` | which projects are in memory |
| `OpenProject._lock` | one project's saves, reloads and renames |
| `layout.changing()` | the files, also against other servers |
| `JobQueue._change` | which jobs wait and which run |

An `OpenProject` takes the lock of the files while it holds its own. Apart from that, none of these
is taken while another is held.

The objects in `work` have no lock. Networks, scenarios and results are immutable, and are replaced
by one assignment. A method that says "any thread may ask" copies a collection before it goes
through it, and leaves out a result that is not of the network that it has read.
"""
