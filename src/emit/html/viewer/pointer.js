// Turns mouse, wheel and touch into clicks, pans and zooms.

/** A press that moves further than this is a drag. */
const SLACK = 4;
const PIXELS_IN_A_LINE = 30;

/**
 * @template Target
 * @typedef {object} Gestures
 * @property {(element: EventTarget | null) => Target} targetOf Asked at the press, since the picture may be redrawn before the release.
 * @property {(target: Target) => void} click
 * @property {(target: Target | undefined, x: number, y: number) => void} hover
 * @property {(right: number, down: number) => void} pan
 * @property {(factor: number, x: number, y: number) => void} zoom
 */

/** @template Target @param {HTMLElement} screen @param {Gestures<Target>} gestures */
export function listenToPointer(screen, gestures) {
  /** @type {Map<number, { x: number, y: number }>} */
  const pressed = new Map();
  /** @type {{ target: Target } | undefined} */
  let click;

  const position = (/** @type {MouseEvent} */ event) => {
    const { left, top } = screen.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };

  screen.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    pressed.set(event.pointerId, position(event));
    click = pressed.size === 1 && event.button === 0 ? { target: gestures.targetOf(event.target) } : undefined;
    screen.setPointerCapture(event.pointerId);
  });

  screen.addEventListener("pointermove", (event) => {
    const [before, now] = [pressed.get(event.pointerId), position(event)];
    if (!before) return gestures.hover(gestures.targetOf(event.target), now.x, now.y);
    if (click && Math.hypot(now.x - before.x, now.y - before.y) <= SLACK) return;
    click = undefined;
    screen.classList.add("dragged");
    pressed.set(event.pointerId, now);
    const other = [...pressed.values()].find((finger) => finger !== now);
    if (!other) return gestures.pan(now.x - before.x, now.y - before.y);
    const span = (/** @type {typeof now} */ finger) => Math.hypot(finger.x - other.x, finger.y - other.y) || 1;
    gestures.pan((now.x - before.x) / 2, (now.y - before.y) / 2);
    gestures.zoom(span(now) / span(before), (now.x + other.x) / 2, (now.y + other.y) / 2);
  });

  screen.addEventListener("pointerleave", () => gestures.hover(undefined, 0, 0));

  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    screen.addEventListener(type, (event) => {
      pressed.delete(event.pointerId);
      screen.classList.remove("dragged");
      if (click && type === "pointerup") gestures.click(click.target);
      click = undefined;
    });
  }

  const wheel = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_IN_A_LINE;
    const [across, down] = [event.deltaX * unit, event.deltaY * unit];
    if (event.shiftKey || Math.abs(across) > Math.abs(down)) return gestures.pan(-(across || down), 0);
    // A pinch on a touchpad arrives as small steps of the wheel with Ctrl.
    const steps = Math.max(-1, Math.min(1, down / (event.ctrlKey ? 25 : 120)));
    const { x, y } = position(event);
    gestures.zoom(1.25 ** -steps, x, y);
  };
  screen.addEventListener("wheel", wheel, { passive: false });
}
