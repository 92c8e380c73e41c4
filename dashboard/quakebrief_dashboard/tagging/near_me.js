// A button that asks the browser where it is. Browsers answer only over HTTPS, or on the computer itself.
export default function ({ parentElement, setTriggerValue }) {
  const button = parentElement.querySelector("button");
  const note = parentElement.querySelector("small");
  button.onclick = () => {
    if (!window.isSecureContext || !navigator.geolocation) {
      note.textContent = "This browser gives its position only over HTTPS. Search, or use the map.";
      return;
    }
    note.textContent = "Finding where you are…";
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => {
        note.textContent = `Found you, to within about ${Math.round(coords.accuracy)} m.`;
        setTriggerValue("found", { lon: coords.longitude, lat: coords.latitude });
      },
      () => (note.textContent = "The browser did not say where you are. Allow it to, or search, or use the map."),
      { enableHighAccuracy: true, timeout: 20000 },
    );
  };
}
