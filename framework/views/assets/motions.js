// Says where the robot is, and how fast it moves, at any instant of the page's motions.
'use strict';

function unpack(text) {
  return new Float32Array(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
}

// A motion is a plain query or one step of a job. Its `marks` are the times of its states, or else
// their distances along the path.
const motions = data.queries.flatMap((query) => query.motions.map((motion) =>
  Object.assign(motion, {query, states: unpack(motion.states), velocities: unpack(motion.velocities)})));

function linksOf(motion) {
  return data.links[motion.scene].map((index) => data.parts[index]);
}

// Lists the parts of a motion's scene. The links come first.
function partsOf(motion) {
  const objects = data.objects.filter(({first, last}) => first <= motion.scene && motion.scene <= last);
  return [...linksOf(motion), ...objects.map(({part}) => data.parts[part])];
}

function matrixOf({rotation: r, translation: t}) {
  return new THREE.Matrix4().set(
    r[0], r[1], r[2], t[0], r[3], r[4], r[5], t[1], r[6], r[7], r[8], t[2], 0, 0, 0, 1);
}

// Returns each part's frame in the world.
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

// Finds the last interval between sorted marks that begins at or before `mark`. Returns its index,
// and the share of it that lies before `mark`.
function findInterval(marks, mark) {
  let low = 0;
  for (let high = marks.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (marks[middle] <= mark) low = middle;
    else high = middle;
  }
  const width = marks[low + 1] - marks[low];
  return [low, width > 0 ? Math.min((mark - marks[low]) / width, 1) : 1];
}

// Returns the state and the velocity at a fraction of a motion. The robot follows the cubic between
// states that have velocities, and otherwise a straight line.
function sampleAt({marks, states, velocities, solved, rejected}, fraction) {
  const count = states.length / marks.length;
  const [index, s] = solved || rejected ? findInterval(marks, fraction * marks.at(-1)) : [0, Math.round(fraction)];
  const next = Math.min(index + 1, marks.length - 1);
  const time = marks[next] - marks[index];
  const state = [];
  const velocity = [];
  for (let j = 0; j < count; ++j) {
    const [from, to] = [index * count + j, next * count + j];
    const change = states[to] - states[from];
    const slope = change / time || 0;
    const [v0, v1] = velocities.length > 0 ? [velocities[from], velocities[to]] : [slope, slope];
    const bend = velocities.length > 0 ? (1 - s) * (time * v0 - change) - s * (time * v1 - change) : 0;
    state.push(states[from] + s * change + s * (1 - s) * bend);
    // Over less than a millisecond, the rounding of the states would swamp the slope.
    const bulge = time < 1e-3 ? 0 : 6 * slope - 3 * (v0 + v1);
    velocity.push(v0 + s * (v1 - v0) + s * (1 - s) * bulge);
  }
  return {state, velocity};
}

function stateAt(motion, fraction) {
  return sampleAt(motion, fraction).state;
}

// Puts motions one after another. `starts[i]` is the second at which motion i begins, and `locate`
// gives the motion that is playing at a fraction of the whole, with how far it has got.
function makeTimeline(motions) {
  const untimedSeconds = motions.length > 1 ? 2 : 5;
  const starts = [0];
  for (const motion of motions) starts.push(starts.at(-1) + (motion.timed ? motion.marks.at(-1) : untimedSeconds));
  const duration = starts.at(-1);
  function locate(whole) {
    const [index, fraction] = findInterval(starts, whole * duration);
    return [motions[index], fraction];
  }
  return {motions, starts, duration, locate, timed: motions.every((motion) => motion.timed)};
}
