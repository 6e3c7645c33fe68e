for (const slider of document.querySelectorAll(".slider")) {
  const input = slider.querySelector("input");
  const stops = slider.querySelectorAll(".stop");
  const show = () => {
    stops.forEach((stop, i) => { stop.hidden = i !== input.valueAsNumber; });
    const label = stops[input.valueAsNumber].dataset.label;
    slider.querySelector("output").textContent = label;
    input.setAttribute("aria-valuetext", label);
  };
  input.addEventListener("input", show);
  show();
  slider.hidden = false;
}
