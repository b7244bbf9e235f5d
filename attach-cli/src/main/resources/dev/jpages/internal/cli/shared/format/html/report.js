"use strict";
// Shows the data-tip of whatever is pointed at or tapped, always as text.
const tip = document.getElementById("tip");
function follow(event) {
  const text = event.target.closest("[data-tip]")?.dataset.tip;
  tip.classList.toggle("shown", Boolean(text));
  if (!text) return;
  tip.textContent = text.replaceAll(" \u00b7 ", "\n");
  const right = document.documentElement.clientWidth - tip.offsetWidth - 8;
  const above = event.clientY - tip.offsetHeight - 12;
  tip.style.left = Math.max(8, Math.min(event.clientX + 12, right)) + "px";
  tip.style.top = (above < 0 ? event.clientY + 20 : above) + "px";
}
document.addEventListener("pointermove", follow);
document.addEventListener("pointerdown", follow);
document.addEventListener("scroll", () => tip.classList.remove("shown"));
