// Plots the speeds of the joints and of the tool against time, under the view.
'use strict';

const jointColours = ['#2b83d6', '#f29e1f', '#12a594', '#c2529b', '#1d3f8f', '#7a8b2c', '#94714e', '#6a3fb5'];
const jointColour = (index) => jointColours[index % jointColours.length];

function addShape(parent, tag, attributes, text = '') {
  const shape = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text;
  return parent.appendChild(shape);
}

// Returns at most about `count` round numbers from `low` to `high`.
function ticksOf(low, high, count) {
  const least = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
  const ticks = [];
  for (let i = Math.ceil(low / step); i * step <= high; ++i) ticks.push(Number((i * step).toPrecision(9)));
  return ticks;
}

// Returns the speed of the tool's origin in m/s.
function toolSpeed(motion, {state, velocity}) {
  const instant = 1e-5;
  const [before, after] = [-instant, instant].map((time) => new THREE.Vector3().setFromMatrixPosition(
    posesAt(linksOf(motion), state.map((value, j) => value + time * velocity[j]))[motion.tracked.at(-1) ?? motion.query.tool]));
  return before.distanceTo(after) / (2 * instant);
}

// Samples the speeds from second `from` to second `to`. Returns a curve for each joint by its name,
// and a curve for the tool. A curve's points are pairs of a time and a speed.
function sampleSpeeds(timeline, from, to) {
  const count = 800;
  const joints = new Map();
  const tool = {colour: '#d7263d', points: []};
  const boundaries = timeline.starts.filter((time) => from < time && time < to);
  const times = Array.from({length: count + 1}, (_, i) => from + ((to - from) * i) / count);
  for (const time of [...times, ...boundaries].sort((a, b) => a - b)) {
    const [motion, fraction] = timeline.locate(time / timeline.duration);
    const sample = sampleAt(motion, fraction);
    motion.query.joints.forEach(({name, unit}, j) => {
      if (!joints.has(name)) joints.set(name, {name, unit, colour: jointColour(joints.size), points: []});
      joints.get(name).points.push([time, sample.velocity[j]]);
    });
    if (motion.query.tool !== null) tool.points.push([time, toolSpeed(motion, sample)]);
  }
  return {joints: [...joints.values()], tool, boundaries};
}

// Draws curves into an svg element, and makes a click seek. Returns a function that moves the cursor
// to a time.
function drawPlot(svg, title, curves, {from, to, boundaries, seek}) {
  const [left, right, top, bottom] = [44, svg.clientWidth - 12, 22, svg.clientHeight - 22];
  const speeds = curves.flatMap((curve) => curve.points.map(([, speed]) => speed));
  const low = 1.05 * speeds.reduce((a, b) => Math.min(a, b), 0);
  const high = 1.05 * speeds.reduce((a, b) => Math.max(a, b), 1e-3);
  const x = (time) => left + ((right - left) * (time - from)) / (to - from);
  const y = (speed) => bottom - ((bottom - top) * (speed - low)) / (high - low);
  const upright = (time, kind) => addShape(svg, 'line', {class: kind, x1: x(time), x2: x(time), y1: top, y2: bottom});

  svg.replaceChildren();
  addShape(svg, 'text', {x: left, y: 13}, title);
  for (const speed of ticksOf(low, high, 5)) {
    addShape(svg, 'line', {class: 'rule', x1: left, x2: right, y1: y(speed), y2: y(speed)});
    addShape(svg, 'text', {x: left - 6, y: y(speed) + 4, 'text-anchor': 'end'}, speed);
  }
  for (const time of ticksOf(from, to, Math.max((right - left) / 60, 1))) {
    addShape(svg, 'text', {x: x(time), y: bottom + 16, 'text-anchor': 'middle'}, `${time} s`);
  }
  for (const time of boundaries) upright(time, 'boundary');
  for (const {colour, points} of curves) {
    const spots = points.map(([time, speed]) => `${x(time).toFixed(1)},${y(speed).toFixed(1)}`);
    addShape(svg, 'polyline', {class: 'curve', stroke: colour, points: spots.join(' ')});
  }
  const cursor = upright(from, 'cursor');
  svg.onclick = (event) => {
    const share = (event.clientX - svg.getBoundingClientRect().left - left) / (right - left);
    seek(from + Math.min(Math.max(share, 0), 1) * (to - from));
  };
  return (time) => cursor.setAttribute('transform', `translate(${x(time) - left})`);
}

function legendEntry({name, unit, colour}, showsUnit) {
  const entry = document.createElement('span');
  entry.appendChild(document.createElement('i')).style.background = colour;
  entry.append(showsUnit ? `${name} (${unit})` : name);
  return entry;
}

// Returns a function that shows the plots of a timeline, with the cursor at a fraction of it. A long
// job is split into equal stretches of time, and the plots show the stretch that holds the cursor.
function makePlots() {
  const motionsInStretch = 24;
  const box = element('plots');
  const [jointPlot, toolPlot] = [0, 1].map(() => addShape(box, 'svg', {class: 'chart'}));
  const legend = box.appendChild(Object.assign(document.createElement('p'), {className: 'legend'}));
  let drawn = {};
  let cursors = [];

  function draw(timeline, from, to) {
    const {joints, tool, boundaries} = sampleSpeeds(timeline, from, to);
    const units = [...new Set(joints.map((joint) => joint.unit))];
    function seek(time) {
      element('time').value = time / timeline.duration;
      element('time').dispatchEvent(new Event('input'));
    }
    const axis = {from, to, boundaries, seek};
    legend.replaceChildren(...joints.map((joint) => legendEntry(joint, units.length > 1)));
    cursors = [drawPlot(jointPlot, `joint speeds (${units.join(', ')})`, joints, axis)];
    toolPlot.replaceChildren();
    if (tool.points.length > 0) cursors.push(drawPlot(toolPlot, 'tool speed (m/s)', [tool], axis));
  }

  function show(timeline, whole) {
    box.hidden = !timeline.timed || timeline.duration === 0;
    if (box.hidden) return;
    const count = Math.ceil(timeline.motions.length / motionsInStretch);
    const stretch = Math.min(Math.floor(whole * count), count - 1);
    const width = box.clientWidth;
    if (drawn.timeline !== timeline || drawn.stretch !== stretch || drawn.width !== width) {
      draw(timeline, (timeline.duration * stretch) / count, (timeline.duration * (stretch + 1)) / count);
    }
    drawn = {timeline, stretch, width, whole};
    for (const moveTo of cursors) moveTo(whole * timeline.duration);
  }
  window.addEventListener('resize', () => box.hidden || show(drawn.timeline, drawn.whole));
  return show;
}
