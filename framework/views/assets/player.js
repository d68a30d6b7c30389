'use strict';

const element = (id) => document.getElementById(id);
const data = JSON.parse(element('data').textContent);

// Wires up the time slider. `show` draws the instant at a fraction of the way and returns its
// caption. `duration` gives the seconds that playing it all should take. Returns a redraw function.
function makePlayer(show, duration) {
  const slider = element('time');
  const button = element('play');
  let frame = null;

  function redraw() {
    element('clock').textContent = show(Number(slider.value));
  }
  function pause() {
    cancelAnimationFrame(frame);
    frame = null;
    button.textContent = 'Play';
  }
  function play() {
    const from = Number(slider.value) < 1 ? Number(slider.value) : 0;
    const started = performance.now();
    const step = () => {
      slider.value = from + (performance.now() - started) / 1000 / duration();
      redraw();
      if (Number(slider.value) < 1) frame = requestAnimationFrame(step);
      else pause();
    };
    button.textContent = 'Pause';
    step();
  }

  button.addEventListener('click', () => (frame === null ? play() : pause()));
  slider.addEventListener('input', () => {
    pause();
    redraw();
  });
  element('player').hidden = false;
  redraw();
  return redraw;
}
