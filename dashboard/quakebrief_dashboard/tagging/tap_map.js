// A map that reports where it was tapped, which Streamlit's own maps do only for objects.
const KM_A_DEGREE = 111.195;
const TAP_PIXELS = 20;
const MOST_LABELS = 25;

export default function ({ parentElement, data, setTriggerValue }) {
  const canvas = parentElement.querySelector("canvas");
  // The view outlives each rerun, until the page asks for another.
  if (canvas.view?.name !== data.view.name) canvas.view = { ...data.view };
  const view = canvas.view;

  const scale = () => canvas.clientWidth / view.km;
  const stretch = () => KM_A_DEGREE * Math.cos((view.lat * Math.PI) / 180);
  const east = (lon) => ((((lon - view.lon) % 360) + 540) % 360) - 180;
  const toPixels = (lon, lat) => [
    canvas.clientWidth / 2 + east(lon) * stretch() * scale(),
    canvas.clientHeight / 2 - (lat - view.lat) * KM_A_DEGREE * scale(),
  ];
  const toDegrees = (x, y) => ({
    lon: view.lon + (x - canvas.clientWidth / 2) / scale() / stretch(),
    lat: Math.max(-85, Math.min(85, view.lat - (y - canvas.clientHeight / 2) / scale() / KM_A_DEGREE)),
  });

  function dot(pen, [x, y], radius, fill) {
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: fill, strokeStyle: "#fff", lineWidth: 1.5 });
    pen.fill();
    pen.stroke();
  }

  function label(pen, text, x, y) {
    pen.fillStyle = "#1b2430";
    pen.fillText(text, x, y);
  }

  function drawScaleBar(pen) {
    const power = 10 ** Math.floor(Math.log10(view.km / 3));
    const km = power * [5, 2, 1].find((step) => step * power <= view.km / 3);
    label(pen, `${km < 1 ? `${Math.round(km * 1000)} m` : `${km} km`} · north is up`, 10, canvas.clientHeight - 16);
    pen.fillRect(10, canvas.clientHeight - 11, km * scale(), 3);
  }

  function drawAreas(pen, inside) {
    const taken = [];
    for (const area of data.areas) {
      const [x, y] = toPixels(area.lon, area.lat);
      if (!inside([x, y]) || taken.some(([across, down]) => Math.abs(across - x) < 130 && Math.abs(down - y) < 40)) continue;
      taken.push([x, y]);
      const left = x - pen.measureText(area.name).width / 2;
      Object.assign(pen, { strokeStyle: "#fff", lineWidth: 3 });
      pen.strokeText(area.name, left, y);
      label(pen, area.name, left, y);
    }
  }

  function draw() {
    if (!canvas.clientWidth) return;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "13px sans-serif";
    for (const { outline, colour } of data.land) {
      pen.beginPath();
      outline.forEach(([lon, lat]) => pen.lineTo(...toPixels(lon, lat)));
      pen.fillStyle = colour;
      pen.fill();
    }
    const inside = ([x, y]) => x > 0 && y > 0 && x < canvas.clientWidth && y < canvas.clientHeight;
    const shown = data.buildings.map((each) => [each, toPixels(each.lon, each.lat)]).filter(([, at]) => inside(at));
    shown.forEach(([each, at]) => dot(pen, at, shown.length > 200 ? 4 : 7, each.colour));
    if (shown.length <= MOST_LABELS) shown.forEach(([each, [x, y]]) => label(pen, each.id, x + 10, y + 4));
    drawAreas(pen, inside);
    for (const pin of data.pins) {
      const [x, y] = toPixels(pin.lon, pin.lat);
      dot(pen, [x, y], 8, pin.colour);
      label(pen, pin.label, x + 11, y - 7);
    }
    drawScaleBar(pen);
  }

  function tapped(x, y) {
    const away = (each) => Math.hypot(...toPixels(each.lon, each.lat).map((at, axis) => at - [x, y][axis]));
    const nearest = data.buildings.filter((each) => away(each) < TAP_PIXELS).sort((a, b) => away(a) - away(b))[0];
    setTriggerValue("tapped", { ...toDegrees(x, y), building: nearest?.id ?? null });
  }

  function zoom(factor) {
    view.km = Math.max(0.05, Math.min(2000, view.km * factor));
    draw();
  }

  // One finger pans, or taps; two pinch.
  const fingers = new Map();
  let travelled = 0;
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    travelled = fingers.size ? Infinity : 0;
    fingers.set(event.pointerId, [event.clientX, event.clientY]);
  };
  canvas.onpointermove = ({ pointerId, clientX: x, clientY: y }) => {
    if (!fingers.has(pointerId)) return;
    const [fromX, fromY] = fingers.get(pointerId);
    fingers.set(pointerId, [x, y]);
    const other = [...fingers].find(([id]) => id !== pointerId)?.[1];
    if (other) return zoom(Math.hypot(fromX - other[0], fromY - other[1]) / (Math.hypot(x - other[0], y - other[1]) || 1));
    travelled += Math.hypot(x - fromX, y - fromY);
    Object.assign(view, toDegrees(canvas.clientWidth / 2 - x + fromX, canvas.clientHeight / 2 - y + fromY));
    draw();
  };
  canvas.onpointercancel = (event) => fingers.delete(event.pointerId);
  canvas.onpointerup = (event) => {
    if (!fingers.delete(event.pointerId) || fingers.size) return;
    if (travelled < 8) tapped(event.offsetX, event.offsetY);
    else if (data.isPartial) setTriggerValue("moved", { lon: view.lon, lat: view.lat });
  };
  for (const button of parentElement.querySelectorAll("button")) button.onclick = () => zoom(Number(button.value));
  const sizes = new ResizeObserver(draw);
  sizes.observe(canvas);
  return () => sizes.disconnect();
}
