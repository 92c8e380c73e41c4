"""A placard to print: one HTML page that needs nothing else, in any script that the device can draw."""

from html import escape

from quakebrief.presenting.tagging import PLACARDS, Clock, advisory, findings_words
from quakebrief.tagging import Tags
from quakebrief.workspace import Event, is_milder

_COLOURS = {"green": "#1d7a3e", "yellow": "#e6b400", "red": "#b3202a"}
_INSTRUCTIONS = {
    "green": "No damage was found that bars entry. Report any new damage.",
    "yellow": "Enter only if you must, for as short a time as you can, and keep to any notes below.",
    "red": "Do not enter. This building may kill you.",
}


def placard_html(tags: Tags, building_id: str, event: Event, clock: Clock) -> str | None:
    """The placard that stands, if any, with every finding that still holds. A drill's says so in large letters."""
    row = tags.risk.listed.row(building_id)
    inspection = tags.standing_placard(row)
    if inspection is None:
        return None
    building = tags.risk.listed.buildings[row]
    tag = tags[building_id]
    milder = not tag.provisional and is_milder(inspection.placard, tag.tag)
    warning = advisory(tags, building_id, inspection.placard, clock)
    facts = {
        "Building": building.label,
        "Address": building.address,
        **findings_words(tags.findings_of(row)),
        f"Advice is {tag.tag}": (inspection.reason or "No reason is recorded.") if milder else "",
        "Notes": inspection.note,
        "Inspector": inspection.inspector,
        "Inspected": clock.moment(inspection.time),
        "Event": event.name,
    }
    rows = "".join(f"<tr><th>{name}</th><td>{escape(text)}</td></tr>" for name, text in facts.items() if text)
    return f"""<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Placard {escape(building.id)}</title>
<style>
  @page {{ size: landscape; margin: 10mm }}
  @media print {{ button {{ display: none }} }}
  body {{ font: 1.8vw sans-serif; margin: 0; overflow-wrap: anywhere }}
  main {{ border: 2.5vw solid {_COLOURS[inspection.placard]}; padding: 1vw 3vw; text-align: center }}
  h1 {{ font-size: 9.5vw; margin: 0 }} h2 {{ font-size: 3.2vw; margin: 0.8vw }}
  table {{ margin: auto; text-align: left }} th {{ padding-right: 1em; white-space: nowrap; vertical-align: top }}
  .advisory {{ border: 0.35vw solid; padding: 0.6vw; margin: 0.8vw 0; font-weight: bold }}
  button {{ font-size: 20px; margin: 12px; padding: 8px 24px }}
</style>
<main>
{"" if event.is_real else "<h2>EXERCISE: NOT A REAL PLACARD</h2>"}
<h1>{PLACARDS[inspection.placard]}</h1>
<h2>{inspection.placard.upper()}. {_INSTRUCTIONS[inspection.placard]}</h2>
{f'<p class="advisory">{escape(warning)}</p>' if warning else ""}
<table>{rows}</table>
<p>This placard stands until an inspector replaces it. Aftershocks may add damage.</p>
</main>
<button onclick="print()">Print</button>
</html>"""
