"""An id is fetched from a stand-in for ComCat on loopback, whose answers are in its documented layout."""

import json
import socket
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from helpers import command, shakemap_grid
from pages import in_tab, open_page, press, words
from quakebrief import InputError, earthquake_study, load_study
from quakebrief.formats.export import zip_bytes
from quakebrief.formats.usgs import comcat

QUERY = "/fdsnws/event/1/query?eventid=us7000abcd&format=geojson"
STRUCK = "2020-03-01T02:00:00Z"
RUPTURE = {
    "metadata": {"mag": 6.5, "lon": 178.4, "lat": -18.0, "depth": 10, "time": STRUCK},
    "features": [
        {
            "geometry": {
                "type": "MultiPolygon",
                "coordinates": [
                    [[[178.3, -18, 1], [178.5, -18, 1], [178.5, -18, 14], [178.3, -18, 14], [178.3, -18, 1]]]
                ],
            }
        }
    ],
}
FORECAST = {
    "model": {
        "name": "Reasenberg-Jones (1989, 1994) aftershock model (Generic)",
        "parameters": {"a": -2.4, "b": 1, "magMain": 6.5, "p": 1, "c": 0.018, "aSigma": 0.5},
    }
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        answer = self.server.answers.get(self.path, 404)
        with suppress(OSError):
            if callable(answer):
                answer(self)
            elif isinstance(answer, int):
                self.send_error(answer)
            else:
                self.begin(200, {"Content-Length": len(answer)})
                self.wfile.write(answer)

    def begin(self, status, headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, str(value))
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def servers(monkeypatch):
    made = [ThreadingHTTPServer(("127.0.0.1", 0), Handler) for _ in range(2)]
    for server in made:
        server.answers, server.asked, server.address = {}, [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv(comcat.SERVICE_VARIABLE, made[0].address)
    yield made
    for server in made:
        server.shutdown()
        server.server_close()


def product(server, name, weight, updated, files, status="UPDATE"):
    server.answers |= {f"/{name}/{path}": data for path, data in files.items()}
    contents = {path: {"url": f"{server.address}/{name}/{path}"} for path in files}
    return {"status": status, "preferredWeight": weight, "updateTime": updated, "contents": contents}


def publish(server, **products):
    about = {"mag": 6.4, "time": 1583028000000, "products": products}
    server.answers[QUERY] = json.dumps(
        {"properties": about, "geometry": {"coordinates": [178.4, -18.0, 12]}}
    ).encode()


def grid(version):
    return shakemap_grid(178.4, -18.0, time=STRUCK, version=version)


@pytest.fixture
def usgs(servers):
    server = servers[0]
    files = {
        "download/grid.xml.zip": zip_bytes({"grid.xml": grid(3)}),
        "download/rupture.json": json.dumps(RUPTURE).encode(),
    }
    publish(
        server,
        shakemap=[
            product(server, "lighter", 100, 9, {"download/grid.xml": grid(1)}),
            product(server, "older", 200, 1, {"download/grid.xml": grid(2)}),
            product(server, "best", 200, 2, files),
            product(server, "deleted", 300, 9, {}, "DELETE"),
        ],
        oaf=[product(server, "oaf", 1, 1, {"forecast.json": json.dumps(FORECAST).encode()})],
    )
    return server


def test_an_id_brings_the_preferred_shakemap_its_rupture_and_the_forecast(usgs, tmp_path):
    assert command("earthquake", "US7000ABCD", "--output", tmp_path / "s")[0] == 0
    study = load_study(tmp_path / "s")
    assert (study.shakemap.version, len(study.settings.earthquake.segments), study.tagging.forecast.a) == (
        "3",
        1,
        -2.4,
    )
    assert "Suva" in study.exposure.areas


def test_nothing_else_asks_the_network(usgs):
    earthquake_study(magnitude=6, lon=178.4, lat=-18)
    app = open_page("earthquake", {"origin_tab": "A USGS id", "usgs_id": "us7000abcd"})
    assert usgs.asked == []
    assert "ShakeMap test, version 3" in words(
        press(in_tab(app, "origin_tab", "A USGS id"), "How bad is it?")
    )


def test_with_no_shakemap_yet_a_model_shakes_the_catalogues_earthquake(usgs):
    publish(usgs)
    study = earthquake_study(usgs_id="us7000abcd")
    earthquake = study.settings.earthquake
    assert (earthquake.magnitude, earthquake.depth_km, earthquake.time.isoformat()) == (
        6.4,
        12,
        "2020-03-01T02:00:00+00:00",
    )
    assert "no ShakeMap of us7000abcd yet" in str(study.warnings)


def test_a_lesser_file_that_fails_is_left_out_and_named(usgs):
    usgs.answers |= {"/oaf/forecast.json": b"{}", "/best/download/rupture.json": 503}
    told = str(earthquake_study(usgs_id="us7000abcd").warnings)
    assert ("forecast.json is left out" in told, "rupture.json is left out" in told) == (True, True)


def drip(handler):
    handler.begin(200, {})
    for _ in range(100):
        handler.wfile.write(b" ")
        time.sleep(0.02)


def endless(handler):
    handler.begin(200, {})
    handler.wfile.write(b" " * 3_000_000)


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        (404, "not an earthquake that the USGS knows"),
        (409, "was deleted"),
        (503, "answered 503.*grid.xml and rupture.json"),
        (b"<html>Sign in to the wifi</html>", "sign in.*grid.xml and rupture.json"),
        (lambda _: time.sleep(1), "took too long"),
        (drip, "took too long"),
        (endless, "limit of 2 MB"),
        (lambda handler: handler.begin(200, {"Content-Length": 50}), "cut short"),
    ],
)
def test_a_bad_answer_is_told_plainly(usgs, monkeypatch, answer, why):
    for name, value in (("SILENCE_SECONDS", 0.4), ("FILE_SECONDS", 0.6), ("DOCUMENT_BYTES", 2_000_000)):
        monkeypatch.setattr(comcat, name, value)
    usgs.answers[QUERY] = answer
    with pytest.raises(InputError, match=why):
        comcat.fetch_event("us7000abcd")


def test_another_earthquakes_rupture_is_left_out_of_an_id_and_refused_with_a_place(usgs, tmp_path):
    later = json.dumps({**RUPTURE, "metadata": {**RUPTURE["metadata"], "time": "2020-03-03T02:00:00Z"}})
    files = {
        "download/grid.xml": shakemap_grid(178.4, -18, 6.5, STRUCK),
        "download/rupture.json": later.encode(),
    }
    publish(usgs, shakemap=[product(usgs, "map", 1, 1, files)])
    assert any("rupture is left out" in each.text for each in earthquake_study(usgs_id="us7000abcd").warnings)
    (tmp_path / "r.json").write_text(later)
    with pytest.raises(InputError, match="far from the epicentre"):
        earthquake_study(magnitude=6.5, lon=84.7, lat=28.2, rupture=tmp_path / "r.json")


def test_neither_a_link_nor_a_redirection_leads_to_another_server(servers):
    usgs, other = servers
    publish(usgs, shakemap=[product(other, "map", 1, 1, {"download/grid.xml": grid(1)})])
    for answer in (usgs.answers[QUERY], lambda handler: handler.begin(302, {"Location": other.address})):
        usgs.answers[QUERY] = answer
        with pytest.raises(InputError, match="another server"):
            comcat.fetch_event("us7000abcd")
    assert other.asked == []


def test_offline_it_says_which_files_to_bring(monkeypatch, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv(comcat.SERVICE_VARIABLE, f"http://127.0.0.1:{closed.getsockname()[1]}")
        status, _, error = command("earthquake", "us7000abcd", "--output", tmp_path / "s")
    assert (status, all(each in error for each in ("no connection", "grid.xml", "rupture.json"))) == (2, True)
