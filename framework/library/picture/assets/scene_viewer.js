'use strict';

function unpack(text) {
  return new Float32Array(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
}

// Each surface's triangles, and for a point set the places of its copies.
const surfaces = data.surfaces.map(({corners, copies}) => {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute('position', new THREE.BufferAttribute(unpack(corners), 3));
  geometry.computeVertexNormals();
  return {geometry, copies: unpack(copies)};
});

function partsOf(motion) {
  return data.scenes[motion.scene].map((index) => data.parts[index]);
}

function matrixOf({rotation: r, translation: t}) {
  return new THREE.Matrix4().set(
    r[0], r[1], r[2], t[0], r[3], r[4], r[5], t[1], r[6], r[7], r[8], t[2], 0, 0, 0, 1);
}

// Each part's frame in the world.
function posesAt(parts, state) {
  const poses = [];
  for (const part of parts) {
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
  if (states.length === 1) return states[0];
  const mark = fraction * marks.at(-1);
  const next = Math.max(marks.findIndex((each) => each >= mark), 1);
  const share = (mark - marks[next - 1]) / (marks[next] - marks[next - 1] || 1);
  return states[next - 1].map((value, j) => value + share * (states[next][j] - value));
}

const materials = new Map();

// Point sets need a material of their own, because their shader differs.
function materialOf(color, opacity, isPointSet) {
  const key = [color, opacity, isPointSet].join();
  if (!materials.has(key)) {
    materials.set(key, new THREE.MeshLambertMaterial(
      {color, opacity, transparent: opacity < 1, side: THREE.DoubleSide}));
  }
  return materials.get(key);
}

function meshOf({geometry, copies}, color, opacity) {
  const material = materialOf(color, opacity, copies.length > 0);
  if (copies.length === 0) return new THREE.Mesh(geometry, material);
  const mesh = new THREE.InstancedMesh(geometry, material, copies.length / 3);
  const shift = new THREE.Matrix4();
  for (let i = 0; i < copies.length; i += 3) {
    mesh.setMatrixAt(i / 3, shift.makeTranslation(copies[i], copies[i + 1], copies[i + 2]));
  }
  mesh.frustumCulled = false;
  return mesh;
}

// A group with the meshes of each part that `colourOf` gives a colour, and a way to pose it.
function makeFigure(parts, colourOf, opacity) {
  const figure = new THREE.Group();
  parts.forEach((part, i) => {
    for (const surface of part.surfaces.map((index) => surfaces[index])) {
      const color = colourOf(part, surface.copies.length > 0);
      if (color === null) continue;
      const mesh = meshOf(surface, color, opacity);
      mesh.matrixAutoUpdate = false;
      mesh.userData.part = i;
      figure.add(mesh);
    }
  });
  figure.pose = (state) => {
    const poses = posesAt(parts, state);
    for (const mesh of figure.children) mesh.matrix.copy(poses[mesh.userData.part]);
    figure.updateMatrixWorld(true);
  };
  return figure;
}

function colourOf(part, isPointSet) {
  if (part.role === 'carried') return 0xf2b134;
  if (part.role === 'scenery') return isPointSet ? 0x7fb8c4 : 0xc3cad2;
  return part.moves ? 0x3d8bdb : 0x6f7a86;
}

// The robot at the start and at the goal of a motion.
function makeEnds(motion) {
  return [0x58b87a, 0x9470d6].map((colour, i) => {
    const end = makeFigure(partsOf(motion), (part) => (part.moves ? colour : null), 0.25);
    end.pose(motion.states.at(-i));
    return end;
  });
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
  const links = partsOf(motion).filter((part) => part.role === 'link');
  const samples = Array.from({length: 301}, (_, i) => posesAt(links, stateAt(motion, i / 300)));
  const trails = new THREE.Group();
  for (const tip of motion.solved ? motion.tracked : []) {
    const points = samples.map((poses) => new THREE.Vector3().setFromMatrixPosition(poses[tip]));
    trails.add(new THREE.Line(new THREE.BufferGeometry().setFromPoints(points),
                              new THREE.LineBasicMaterial({color: 0xd7263d, depthTest: false, transparent: true})));
  }
  for (const frame of motion.frames) trails.add(makeAxes(frame, size / 10));
  trails.updateMatrixWorld(true);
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

// In seconds.
function durationOf(motion, isInJob) {
  if (motion.timed) return Math.max(motion.marks.at(-1), 0.1);
  return isInJob ? 2 : 5;
}

// The motion that is playing at a fraction of a list of them, and how far it has got.
function locate(motions, fraction) {
  const durations = motions.map((motion) => durationOf(motion, true));
  let time = fraction * durations.reduce((sum, each) => sum + each);
  let index = 0;
  for (; index + 1 < motions.length && time > durations[index]; ++index) time -= durations[index];
  return [motions[index], Math.min(time / durations[index], 1)];
}

function caption(motion, fraction) {
  if (!motion.solved) return fraction < 0.5 ? 'start' : 'goal';
  const whole = motion.marks.at(-1);
  return `${(fraction * whole).toFixed(2)} of ${whole.toFixed(2)}${motion.timed ? ' s' : ' in length'}`;
}

function showScene(canvas, context) {
  element('stage').replaceChildren(canvas);
  const renderer = new THREE.WebGLRenderer({canvas, context});
  renderer.setPixelRatio(window.devicePixelRatio);
  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0xf7f8fa);
  const sky = new THREE.HemisphereLight(0xffffff, 0x60646c, 0.7);
  sky.position.set(0, 0, 1);

  const choices = data.motions.map((motion) => ({label: motion.label, motions: [motion]}));
  if (data.job) choices.unshift({label: 'the whole job', motions: data.motions.filter((motion) => motion.solved)});
  let playing = [];
  let ends = [];
  let trails = [];
  function choose(index) {
    scene.remove(...ends, ...trails);
    playing = choices[index].motions;
    ends = [makeEnds(playing[0])[0], makeEnds(playing.at(-1))[1]];
    const size = new THREE.Box3().setFromObject(ends[0]).getSize(new THREE.Vector3()).length();
    trails = playing.map((motion) => makeTrails(motion, playing.length > 1 ? size / 2 : size));
    scene.add(...ends, ...trails);
  }
  let world = null;
  function pose(motion, fraction) {
    if (world?.userData.scene !== motion.scene) {
      scene.remove(world);
      world = makeFigure(partsOf(motion), colourOf, 1);
      world.userData.scene = motion.scene;
      scene.add(world);
    }
    world.pose(stateAt(motion, fraction));
  }
  choose(0);
  const [camera, controls] = makeCamera(canvas, [...ends, ...trails]);
  scene.add(sky, camera);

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
  const redraw = makePlayer((whole) => {
    const [motion, fraction] = locate(playing, whole);
    pose(motion, fraction);
    render();
    return (playing.length > 1 ? `${motion.label.split(':')[0]}, ` : '') + caption(motion, fraction);
  }, () => playing.reduce((sum, motion) => sum + durationOf(motion, playing.length > 1), 0));

  const list = element('query');
  list.hidden = choices.length < 2;
  for (const each of choices) list.add(new Option(each.label));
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
