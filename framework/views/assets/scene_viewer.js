'use strict';

// Each surface's triangles, and for a point set the places of its copies.
const surfaces = data.surfaces.map(({corners, copies}) => {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute('position', new THREE.BufferAttribute(unpack(corners), 3));
  geometry.computeVertexNormals();
  return {geometry, copies: unpack(copies)};
});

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
    end.pose(stateAt(motion, i));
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

function isOnToolPath({axis, marks, detours}, fraction) {
  const mark = fraction * marks.at(-1);
  return axis !== null && !detours.some(([begin, end]) => marks[begin] <= mark && mark <= marks[end]);
}

// Draws the tool's track through some motions, with fewer points for each if they are many.
function makeTrack(motions, opacity, color = 0xd7263d) {
  const count = Math.min(Math.max(Math.round(30000 / motions.length), 8), 300);
  const points = [];
  for (const motion of motions.filter((each) => each.solved || each.rejected)) {
    const links = linksOf(motion);
    const samples = Array.from({length: count + 1}, (_, i) => posesAt(links, stateAt(motion, i / count)));
    for (const tip of motion.tracked) {
      const places = samples.map((poses) => new THREE.Vector3().setFromMatrixPosition(poses[tip]));
      for (let i = 0; i < count; ++i) {
        if (!isOnToolPath(motion, (i + 0.5) / count)) points.push(places[i], places[i + 1]);
      }
    }
  }
  return new THREE.LineSegments(
    new THREE.BufferGeometry().setFromPoints(points),
    new THREE.LineBasicMaterial({color, opacity, depthTest: opacity < 1, transparent: true}));
}

// Draws a tool path as a bead, with the tool's axis at intervals. Its colour runs from blue at rest
// to yellow at the tool's speed. Detours are left out.
function makeBead(motion, length) {
  const count = 2400;
  const fractions = Array.from({length: count + 1}, (_, i) => i / count);
  const samples = fractions.filter((fraction) => isOnToolPath(motion, fraction)).map((fraction) => {
    const sample = sampleAt(motion, fraction);
    return {pose: posesAt(linksOf(motion), sample.state)[motion.tracked.at(-1)], speed: toolSpeed(motion, sample)};
  });
  const full = motion.speed || Math.max(...samples.map(({speed}) => speed));
  const colours = samples.flatMap(({speed}) =>
    new THREE.Color().setHSL(0.66 - 0.54 * (motion.timed ? Math.min(speed / full, 1) : 1), 0.95, 0.5).toArray());
  const along = (pose, distance) => new THREE.Vector3(...motion.axis).multiplyScalar(distance).applyMatrix4(pose);
  const dots = new THREE.BufferGeometry().setFromPoints(samples.map(({pose}) => along(pose, 0)));
  dots.setAttribute('color', new THREE.Float32BufferAttribute(colours, 3));
  const axes = samples.filter((_, i) => i % 50 === 0).flatMap(({pose}) => [along(pose, 0), along(pose, -length / 2)]);
  element('speeds').hidden = !motion.timed;
  element('speeds').textContent = `Tool path: blue at rest, yellow at ${Number(full.toPrecision(3))} m/s.`;
  return new THREE.Group().add(
    new THREE.Points(dots, new THREE.PointsMaterial(
      {size: 5, sizeAttenuation: false, vertexColors: THREE.VertexColors, depthTest: false, transparent: true})),
    new THREE.LineSegments(new THREE.BufferGeometry().setFromPoints(axes), new THREE.LineBasicMaterial({color: 0x22272e})));
}

// Draws the tool's track, and the frames of the goals with axes of the given length.
function makeTrails(motions, length) {
  const trails = new THREE.Group().add(makeTrack(motions, 1, motions[0].rejected ? 0xe8590c : undefined));
  for (const motion of motions.filter(({blocked}) => blocked)) {
    const figure = makeFigure(partsOf(motion), (part) => (part.moves ? 0xe8590c : null), 0.45);
    figure.pose(motion.blocked);
    trails.add(figure);
  }
  for (const frame of motions.flatMap((motion) => motion.frames)) trails.add(makeAxes(frame, length));
  for (const motion of motions.filter(({axis, solved}) => axis && solved)) trails.add(makeBead(motion, length));
  trails.updateMatrixWorld(true);
  return trails;
}

// Draws one layer of the planner's trace, which is of the last query.
function makeTrace({colour: color, lines, points}) {
  const geometry = new THREE.BufferGeometry().setAttribute('position', new THREE.BufferAttribute(unpack(points), 3));
  return lines ? new THREE.LineSegments(geometry, new THREE.LineBasicMaterial({color, opacity: 0.55, transparent: true}))
               : new THREE.Points(geometry, new THREE.PointsMaterial({color, size: 4, sizeAttenuation: false}));
}

// Takes trails out of the scene, and frees their buffers.
function discard(trails) {
  trails?.parent?.remove(trails);
  trails?.traverse((each) => each.geometry?.dispose());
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

// Lists what can be played: all the queries if they go on from one another, each query, and each
// step of a job.
function listChoices() {
  const choices = [];
  const solved = motions.filter((motion) => motion.solved);
  if (data.chain) {
    choices.push({label: solved.some((motion) => motion.step) ? 'all queries' : 'the whole job', motions: solved});
  }
  for (const query of data.queries) {
    const isJob = Boolean(query.motions[0].step);
    const whole = data.queries.length > 1 ? `query ${query.number}: the whole job` : 'the whole job';
    choices.push({label: isJob ? whole : `query ${query.number}: ${query.outcome}`, motions: query.motions});
    for (const motion of isJob ? query.motions : []) choices.push({label: nameOf(motion), motions: [motion]});
  }
  return choices;
}

function nameOf({query, step}) {
  if (!step) return `query ${query.number}`;
  return data.queries.length > 1 ? `query ${query.number}, ${step}` : step;
}

function caption(timeline, whole) {
  const [motion, fraction] = timeline.locate(whole);
  if (!motion.solved && !motion.rejected) return fraction < 0.5 ? 'start' : 'goal';
  const progress = (share, all) =>
    `${(share * all).toFixed(2)} of ${all.toFixed(2)}${motion.timed ? ' s' : ' in length'}`;
  const own = progress(fraction, motion.marks.at(-1));
  if (timeline.motions.length === 1) return own;
  if (motion.step && timeline.timed) return `${progress(whole, timeline.duration)}, ${nameOf(motion)}`;
  return `${nameOf(motion)}, ${own}`;
}

function showScene(canvas, context) {
  element('stage').replaceChildren(canvas);
  const renderer = new THREE.WebGLRenderer({canvas, context});
  renderer.setPixelRatio(window.devicePixelRatio);
  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0xf7f8fa);
  const sky = new THREE.HemisphereLight(0xffffff, 0x60646c, 0.7);
  sky.position.set(0, 0, 1);

  const choices = listChoices();
  let timeline = null;
  let ends = [];
  let trails = null;
  // A long job has a faint track. Only the step that is playing has a bold track and goal frames.
  let isLong = false;
  let axisLength = 0;
  let highlight = null;
  function choose(index) {
    scene.remove(...ends);
    [trails, highlight].forEach(discard);
    highlight = null;
    const playing = choices[index].motions;
    timeline = makeTimeline(playing);
    isLong = playing.length > 12 && playing.some((motion) => motion.step);
    ends = [makeEnds(playing[0])[0], makeEnds(playing.at(-1))[1]];
    const size = new THREE.Box3().setFromObject(ends[0]).getSize(new THREE.Vector3()).length();
    axisLength = size / (playing.length > 1 ? 20 : 10);
    trails = isLong ? makeTrack(playing, 0.2) : makeTrails(playing, axisLength);
    scene.add(...ends, trails);
  }
  let world = null;
  function pose(motion, fraction) {
    if (isLong && highlight?.userData.motion !== motion) {
      discard(highlight);
      highlight = makeTrails([motion], axisLength);
      highlight.userData.motion = motion;
      scene.add(highlight);
    }
    if (world?.userData.scene !== motion.scene) {
      scene.remove(world);
      world = makeFigure(partsOf(motion), colourOf, 1);
      world.userData.scene = motion.scene;
      scene.add(world);
    }
    world.pose(stateAt(motion, fraction));
  }
  choose(0);
  const [camera, controls] = makeCamera(canvas, [...ends, trails]);
  const traces = data.traces.map(makeTrace);
  scene.add(sky, camera, ...traces);

  function render() {
    const {clientWidth, clientHeight} = element('stage');
    camera.aspect = clientWidth / clientHeight;
    camera.updateProjectionMatrix();
    renderer.setSize(clientWidth, clientHeight, false);
    // An end that the robot stands in would only tint it.
    ends.forEach((end, i) => (end.visible = element('ends').checked && Number(element('time').value) !== i));
    const showsLast = timeline.motions.at(-1) === motions.at(-1);
    traces.forEach((trace, i) => (trace.visible = showsLast && element(`trace${i}`).checked));
    renderer.render(scene, camera);
  }
  element('time').value = 0;
  const showPlots = makePlots();
  const redraw = makePlayer((whole) => {
    pose(...timeline.locate(whole));
    showPlots(timeline, whole);
    render();
    return caption(timeline, whole);
  }, () => Math.max(timeline.duration, 0.1));

  const list = element('query');
  list.hidden = choices.length < 2;
  for (const each of choices) list.add(new Option(each.label));
  list.addEventListener('change', () => {
    choose(list.selectedIndex);
    redraw();
  });
  controls.addEventListener('change', render);
  for (const box of document.querySelectorAll('.legend input')) box.addEventListener('change', render);
  new ResizeObserver(render).observe(element('stage'));
}

const canvas = document.createElement('canvas');
const context = canvas.getContext('webgl', {antialias: true, preserveDrawingBuffer: true});
if (context !== null && motions.length > 0) showScene(canvas, context);
