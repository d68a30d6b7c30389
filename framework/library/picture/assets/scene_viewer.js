'use strict';

function geometryOf(part) {
  const bytes = Uint8Array.from(atob(part.corners), (c) => c.charCodeAt(0));
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute('position', new THREE.BufferAttribute(new Float32Array(bytes.buffer), 3));
  geometry.computeVertexNormals();
  return geometry;
}

function matrixOf({rotation: r, translation: t}) {
  return new THREE.Matrix4().set(
    r[0], r[1], r[2], t[0], r[3], r[4], r[5], t[1], r[6], r[7], r[8], t[2], 0, 0, 0, 1);
}

// Each part's frame in the world.
function posesAt(state) {
  const poses = [];
  for (const part of data.parts) {
    const pose = matrixOf(part);
    const value = part.offset + (part.variable < 0 ? 0 : part.multiplier * state[part.variable]);
    const axis = new THREE.Vector3(...part.axis);
    if (part.turns) pose.multiply(new THREE.Matrix4().makeRotationAxis(axis, value));
    if (part.slides) pose.multiply(new THREE.Matrix4().setPosition(axis.multiplyScalar(value)));
    poses.push(part.parent < 0 ? pose : pose.premultiply(poses[part.parent]));
  }
  return poses;
}

function stateAt(motion, fraction) {
  const {marks, states} = motion;
  if (!motion.solved) return states[fraction < 0.5 ? 0 : 1];
  const mark = fraction * marks.at(-1);
  const next = Math.max(marks.findIndex((each) => each >= mark), 1);
  const share = (mark - marks[next - 1]) / (marks[next] - marks[next - 1] || 1);
  return states[next - 1].map((value, j) => value + share * (states[next][j] - value));
}

// A group with a mesh for each part that `colourOf` gives a colour, and a way to pose it.
function makeFigure(geometries, colourOf, opacity) {
  const figure = new THREE.Group();
  data.parts.forEach((part, i) => {
    const color = colourOf(part);
    if (color === null || part.corners === '') return;
    const mesh = new THREE.Mesh(geometries[i], new THREE.MeshLambertMaterial(
      {color, opacity, transparent: opacity < 1, side: THREE.DoubleSide}));
    mesh.matrixAutoUpdate = false;
    mesh.userData.part = i;
    figure.add(mesh);
  });
  figure.pose = (state) => {
    const poses = posesAt(state);
    for (const mesh of figure.children) mesh.matrix.copy(poses[mesh.userData.part]);
    figure.updateMatrixWorld(true);
  };
  return figure;
}

// The x, y and z axes of a frame in red, green and blue, which show through the robot.
function makeAxes(frame, length) {
  const axes = new THREE.Group();
  [0xe8590c, 0x0b7a28, 0x1450d2].forEach((color, i) => {
    const rod = new THREE.Mesh(new THREE.CylinderBufferGeometry(length / 25, length / 25, length),
                               new THREE.MeshBasicMaterial({color, depthTest: false, transparent: true}));
    const direction = new THREE.Vector3().setComponent(i, 1);
    rod.quaternion.setFromUnitVectors(new THREE.Vector3(0, 1, 0), direction);
    rod.position.addScaledVector(direction, length / 2);
    rod.renderOrder = 1;
    axes.add(rod);
  });
  axes.matrixAutoUpdate = false;
  axes.matrix.copy(matrixOf(frame));
  return axes;
}

// The tool's track, and the frames of the goals. `size` is that of the robot.
function makeTrails(motion, size) {
  const samples = Array.from({length: 301}, (_, i) => posesAt(stateAt(motion, i / 300)));
  const trails = new THREE.Group();
  for (const tip of motion.solved ? motion.tracked : []) {
    const points = samples.map((poses) => new THREE.Vector3().setFromMatrixPosition(poses[tip]));
    trails.add(new THREE.Line(new THREE.BufferGeometry().setFromPoints(points),
                              new THREE.LineBasicMaterial({color: 0xd7263d, depthTest: false, transparent: true})));
  }
  for (const frame of motion.frames) trails.add(makeAxes(frame, size / 10));
  return trails;
}

// Looks at the robot's reach from the side that the still picture chose.
function makeCamera(canvas, figures) {
  const bounds = new THREE.Box3();
  for (const figure of figures) bounds.expandByObject(figure);
  const {center, radius} = bounds.isEmpty() ? new THREE.Sphere(undefined, 1) : bounds.getBoundingSphere(new THREE.Sphere());
  const camera = new THREE.PerspectiveCamera(35, 1, radius / 20, radius * 200);
  camera.up.set(0, 0, 1);
  const from = new THREE.Vector3(-Math.sin(data.azimuth), -Math.cos(data.azimuth), 0.52);
  camera.position.copy(center).addScaledVector(from, 4.2 * radius);
  const controls = new THREE.OrbitControls(camera, canvas);
  controls.target.copy(center);
  controls.update();
  const lamp = new THREE.DirectionalLight(0xffffff, 0.45);
  lamp.position.set(-1, 1, 0);
  lamp.target.position.set(0, 0, -1);
  camera.add(lamp, lamp.target);
  return [camera, controls];
}

function showScene(canvas, context) {
  element('stage').replaceChildren(canvas);
  const renderer = new THREE.WebGLRenderer({canvas, context});
  renderer.setPixelRatio(window.devicePixelRatio);
  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0xf7f8fa);
  const sky = new THREE.HemisphereLight(0xffffff, 0x60646c, 0.7);
  sky.position.set(0, 0, 1);

  const geometries = data.parts.map(geometryOf);
  const colours = {scenery: 0xc3cad2, carried: 0xf2b134};
  const world = makeFigure(geometries, (part) => colours[part.role] ?? (part.moves ? 0x3d8bdb : 0x6f7a86), 1);
  const ends = [0x58b87a, 0x9470d6].map((c) => makeFigure(geometries, (part) => (part.moves ? c : null), 0.25));
  let motion = null;
  let trails = null;
  function choose(index) {
    motion = data.motions[index];
    ends[0].pose(motion.states[0]);
    ends[1].pose(motion.states.at(-1));
    scene.remove(trails);
    trails = makeTrails(motion, new THREE.Box3().setFromObject(ends[0]).getSize(new THREE.Vector3()).length());
    trails.updateMatrixWorld(true);
    scene.add(trails);
  }
  choose(0);
  const [camera, controls] = makeCamera(canvas, [...ends, trails]);
  scene.add(sky, world, camera, ...ends);

  function render() {
    const {clientWidth, clientHeight} = element('stage');
    camera.aspect = clientWidth / clientHeight;
    camera.updateProjectionMatrix();
    renderer.setSize(clientWidth, clientHeight, false);
    // An end that the robot stands in would only tint it.
    ends.forEach((end, i) => (end.visible = element('ends').checked && Number(element('time').value) !== i));
    renderer.render(scene, camera);
  }
  element('time').value = 0;
  const redraw = makePlayer((fraction) => {
    world.pose(stateAt(motion, fraction));
    render();
    const whole = motion.marks.at(-1);
    if (!motion.solved) return fraction < 0.5 ? 'start' : 'goal';
    return `${(fraction * whole).toFixed(2)} of ${whole.toFixed(2)}${motion.timed ? ' s' : ' in length'}`;
  }, () => (motion.timed ? Math.max(motion.marks.at(-1), 0.1) : 5));

  const list = element('query');
  list.hidden = data.motions.length < 2;
  for (const each of data.motions) list.add(new Option(each.label));
  list.addEventListener('change', () => {
    choose(list.selectedIndex);
    redraw();
  });
  controls.addEventListener('change', render);
  element('ends').addEventListener('change', render);
  new ResizeObserver(render).observe(element('stage'));
}

const canvas = document.createElement('canvas');
const context = canvas.getContext('webgl', {antialias: true, preserveDrawingBuffer: true});
if (context !== null && data.motions.length > 0) showScene(canvas, context);
