"""Each event's passcode for its inspectors, and the key that signs what a browser is given in return."""

from quakebrief.workspace.database import Workspace
from quakebrief.workspace.schema import new_id

_OF_EVENT = "event "


def new_passcode() -> str:
    return "-".join(new_id(4) for _ in range(3))


def event_passcode(workspace: Workspace, event_id: str, renew: bool = False) -> str:
    """It is made when first asked for. Renewing it shuts out every phone that was let in by the old one."""
    if renew or event_id not in event_passcodes(workspace):
        with workspace.writing() as database:
            way = "REPLACE" if renew else "IGNORE"
            database.execute(
                f"INSERT OR {way} INTO secrets VALUES (?, ?)", (_OF_EVENT + event_id, new_passcode())
            )
    return event_passcodes(workspace)[event_id]


def event_passcodes(workspace: Workspace) -> dict[str, str]:
    rows = workspace.rows("SELECT name, value FROM secrets WHERE name LIKE ?", _OF_EVENT + "%")
    return {name.removeprefix(_OF_EVENT): passcode for name, passcode in rows}


def ticket_key(workspace: Workspace) -> bytes:
    if not workspace.path.exists():
        with workspace.writing():
            pass  # Which makes the file, and the key.
    return bytes.fromhex(workspace.rows("SELECT value FROM secrets WHERE name = 'tickets'")[0][0])
