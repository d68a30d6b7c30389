'use strict';

const map = element('map');
const layers = [...map.children];

function enablePanAndZoom() {
  const box = map.viewBox.baseVal;
  const home = {x: box.x, y: box.y, width: box.width, height: box.height};
  const dots = [...map.querySelectorAll('circle')].map((dot) => [dot, dot.r.baseVal.value]);
  const under = (event) =>
    new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
  function frame(next) {
    Object.assign(box, next);
    for (const [dot, radius] of dots) dot.setAttribute('r', (radius * box.width) / home.width);
  }

  map.addEventListener('wheel', (event) => {
    event.preventDefault();
    const at = under(event);
    const wanted = box.width * Math.exp(Math.sign(event.deltaY) * 0.2);
    const factor = Math.min(Math.max(wanted, home.width / 500), home.width * 2) / box.width;
    frame({
      x: at.x + (box.x - at.x) * factor,
      y: at.y + (box.y - at.y) * factor,
      width: box.width * factor,
      height: box.height * factor,
    });
  }, {passive: false});

  let held = null;
  map.addEventListener('pointerdown', (event) => (held = under(event)));
  window.addEventListener('pointerup', () => (held = null));
  window.addEventListener('pointermove', (event) => {
    if (held === null) return;
    const at = under(event);
    box.x += held.x - at.x;
    box.y += held.y - at.y;
  });
  map.addEventListener('dblclick', () => frame(home));
}

function enableLayerSwitches() {
  for (const box of document.querySelectorAll('input[data-layer]')) {
    box.addEventListener('change', () => {
      for (const layer of layers.filter((each) => each.dataset.layer === box.dataset.layer)) {
        layer.style.display = box.checked ? '' : 'none';
      }
    });
  }
}

function enableDrive(drive) {
  function add(tag, attributes) {
    const shape = document.createElementNS(map.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
    return map.appendChild(shape);
  }
  const scan = add('polygon', {fill: '#ffd43b', 'fill-opacity': 0.4, stroke: '#e0a800'});
  const plan = add('polyline', {fill: 'none', stroke: '#1d3f8f', 'stroke-width': 2, 'stroke-dasharray': '6 4'});
  const route = add('polyline', {points: drive.route, visibility: 'hidden'});
  const driven = add('polyline', {fill: 'none', stroke: '#d7263d', 'stroke-width': 3});
  const doors = add('path', {id: 'doors', stroke: '#8c4a12', 'stroke-width': 5});
  const pairs = (text) => text.split(' ').filter(Boolean).map((pair) => pair.split(',').map(Number));
  const people = pairs(drive.moments[0].people).map(() =>
    add('circle', {class: 'person', r: Math.max(drive.person, 3), fill: '#e8590c', stroke: '#fff'}));
  const robot = add('circle', {id: 'robot', r: Math.max(drive.radius, 3), fill: '#22272e', stroke: '#fff'});

  const corners = [...route.points];
  const reached = [0];
  for (let i = 1; i < corners.length; ++i) {
    reached.push(reached[i - 1] + Math.hypot(corners[i].x - corners[i - 1].x, corners[i].y - corners[i - 1].y));
  }
  makePlayer((fraction) => {
    // Each scan gets the same time, so that waiting and looking are played too.
    const index = Math.min(Math.floor(fraction * drive.moments.length), drive.moments.length - 1);
    const moment = drive.moments[index];
    const next = drive.moments[index + 1] ?? {...moment, travelled: drive.length};
    const between = (from, to) => from + (fraction * drive.moments.length - index) * (to - from);
    const travelled = between(moment.travelled, next.travelled);
    const along = (travelled / (drive.length || 1)) * reached.at(-1);
    const onward = pairs(next.people);
    pairs(moment.people).forEach(([x, y], i) => {
      people[i].setAttribute('cx', between(x, onward[i][0]));
      people[i].setAttribute('cy', between(y, onward[i][1]));
    });
    doors.setAttribute('d', pairs(moment.doors).map((end, i) => (i % 2 ? 'L' : 'M') + end).join(''));
    const at = route.getPointAtLength(along);
    const behind = [...corners.filter((_, i) => reached[i] < along), at];
    scan.setAttribute('points', moment.scan);
    plan.setAttribute('points', fraction < 1 ? `${at.x},${at.y} ${moment.plan}` : '');
    driven.setAttribute('points', fraction < 1 ? behind.map((p) => `${p.x},${p.y}`).join(' ') : '');
    robot.setAttribute('cx', at.x);
    robot.setAttribute('cy', at.y);
    // What the planner drew is its last state, so it steps back while an earlier instant is shown.
    for (const layer of layers.slice(1, -2)) layer.style.opacity = fraction < 1 ? 0.3 : 1;
    return `travelled ${travelled.toPrecision(4)} of ${drive.length.toPrecision(4)}`;
  }, () => 12);
}

enablePanAndZoom();
enableLayerSwitches();
if (data !== null) enableDrive(data);
