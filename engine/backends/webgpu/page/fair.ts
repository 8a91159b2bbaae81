// The built-in scene: a game of chess on a terrace, with a fair behind it at dusk. Units are metres.
import { checker, color, mix, normalWorldGeometry, positionLocal, smoothstep } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { castRay, disposeScene, type Source } from './source.js';

const SQUARE = 0.055;
const BULB_COLOURS = [0xffb35c, 0xff6a4d, 0xffd9a0, 0x6fc4ff, 0xffb35c, 0x9dff8a];

/** The outline of a turned piece above its foot, as radius and height in millimetres, before its head. */
const PIECES = {
  pawn: { stem: [9, 12, 5, 30, 10, 33, 4, 36], head: 9.5 },
  bishop: { stem: [11, 12, 5, 44, 12, 47, 5, 51, 10, 60, 8, 68, 2, 76], head: 3 },
  rook: { stem: [12, 12, 9.5, 42, 14, 47, 14, 58, 10, 58, 10, 53], head: 0 },
  queen: { stem: [12, 13, 5.5, 55, 14, 59, 6, 63, 8, 72, 14, 86, 7, 85, 2, 91], head: 4 },
};

function pieceGeometry({ stem, head }: { stem: number[]; head: number }): THREE.BufferGeometry {
  const outline = [0, 0, 17, 0, 17.5, 4, 14, 7, 15, 9, ...stem];
  const top = outline.at(-1) ?? 0;
  const points = outline.flatMap((radius, i) => (i % 2 ? [] : [new THREE.Vector2(radius, outline[i + 1])]));
  for (let angle = -1.2; angle < Math.PI / 2 && head > 0; angle += 0.25)
    points.push(new THREE.Vector2(head * Math.cos(angle), top + head * (0.9 + Math.sin(angle))));
  points.push(new THREE.Vector2(0, top + 1.9 * head));
  return new THREE.LatheGeometry(points, 32).scale(0.001, 0.001, 0.001);
}

function makeChess(): THREE.Group {
  const group = new THREE.Group();
  const squares = new THREE.MeshStandardNodeMaterial({ roughness: 0.45 });
  squares.colorNode = mix(color(0x3a2114), color(0xd9b98a), checker(positionLocal.xz.mul(0.499 / SQUARE).add(4)));
  const board = new THREE.Mesh(new THREE.BoxGeometry(8 * SQUARE, 0.01, 8 * SQUARE), squares);
  board.position.y = -0.005;
  const sides = [0xf0e2c8, 0x7a1f1a].map(
    (tint) => new THREE.MeshStandardNodeMaterial({ color: tint, roughness: 0.22 }),
  );
  const position = {
    pawn: ['a2', 'b3', 'c4', 'f2', 'g3', 'h2', 'A7', 'B6', 'D6', 'F7', 'G6', 'H5'],
    bishop: ['g2', 'B7', 'E7'],
    rook: ['a1', 'A8', 'F8'],
    queen: ['e4', 'C7'],
  };
  for (const [kind, places] of Object.entries(position)) {
    const geometry = pieceGeometry(PIECES[kind as keyof typeof PIECES]);
    for (const place of places) {
      const isRed = place !== place.toLowerCase();
      const piece = new THREE.Mesh(geometry, sides[Number(isRed)]);
      piece.position.set(('abcdefgh'.indexOf(place.toLowerCase().charAt(0)) - 3.5) * SQUARE, 0, 0);
      piece.position.z = (4.5 - Number(place.charAt(1))) * SQUARE;
      group.add(piece);
    }
  }
  return group.add(board);
}

function makeBulbs(places: THREE.Vector3[], radius: number, brightness: number): THREE.InstancedMesh {
  const bulbs = new THREE.InstancedMesh(
    new THREE.IcosahedronGeometry(radius, 1),
    new THREE.MeshBasicNodeMaterial(),
    places.length,
  );
  places.forEach((place, index) => {
    const tint = new THREE.Color(BULB_COLOURS[index % BULB_COLOURS.length]);
    bulbs.setMatrixAt(index, new THREE.Matrix4().setPosition(place));
    bulbs.setColorAt(index, tint.multiplyScalar(brightness * (0.4 + 0.6 * ((index * 0.618) % 1))));
  });
  return bulbs;
}

function makeWheel(material: THREE.Material): THREE.Group {
  const radius = 4.5;
  const onCircle = (count: number, distance: number): THREE.Vector3[] =>
    Array.from({ length: count }, (_, i) =>
      new THREE.Vector3(distance, 0, 0.3).applyAxisAngle(new THREE.Vector3(0, 0, 1), (2 * Math.PI * i) / count),
    );
  const wheel = new THREE.Group().add(
    new THREE.Mesh(new THREE.TorusGeometry(radius, 0.08, 6, 48), material),
    makeBulbs([...onCircle(18, radius), ...onCircle(6, radius / 2)], 0.075, 70),
  );
  for (let spoke = 0; spoke < 6; ++spoke)
    wheel.add(new THREE.Mesh(new THREE.BoxGeometry(2 * radius, 0.08, 0.08).rotateZ((spoke * Math.PI) / 6), material));
  wheel.position.set(7, 2.2, -42);
  return wheel;
}

function makeGarlands(): THREE.InstancedMesh[] {
  const garland = (from: THREE.Vector3, to: THREE.Vector3, count: number, sag: number): THREE.Vector3[] =>
    Array.from({ length: count }, (_, i) => {
      const place = from.clone().lerp(to, i / (count - 1));
      place.y -= sag * Math.sin((Math.PI * i) / (count - 1));
      return place;
    });
  const near = garland(new THREE.Vector3(-0.9, 0.4, -1.2), new THREE.Vector3(0.9, 1.1, -5), 15, 0.3);
  const far = garland(new THREE.Vector3(-16, 1.5, -30), new THREE.Vector3(16, -1, -34), 25, 1.6);
  return [makeBulbs(near, 0.005, 60), makeBulbs(far, 0.055, 40)];
}

/** The chessboard lies between this height and zero. */
export const TABLE_TOP = -0.01;

/** The terrace and the fair round a subject, which stands at the origin and is about 0.2 m tall. */
export function makeFair(subject: THREE.Object3D = makeChess()): Source {
  const scene = new THREE.Scene();
  const height = normalWorldGeometry.y;
  const dusk = mix(color(0x6b3442), color(0x0c1538), smoothstep(-0.03, 0.16, height));
  scene.backgroundNode = mix(color(0x090a12), dusk, smoothstep(-0.07, -0.03, height));

  const iron = new THREE.MeshStandardNodeMaterial({ color: 0x23262e, roughness: 0.6 });
  const wood = new THREE.MeshStandardNodeMaterial({ color: 0x4a2e1d, roughness: 0.5 });
  const table = new THREE.Mesh(new THREE.CylinderGeometry(0.5, 0.5, 0.03, 64), wood);
  table.position.y = TABLE_TOP - 0.015;
  table.receiveShadow = true;
  const wheel = makeWheel(iron);
  const lamp = new THREE.PointLight(0xffd2a0, 2.2);
  lamp.position.set(-0.5, 0.55, 0.55);
  const moon = new THREE.DirectionalLight(0x8fb4ff, 1.2);
  moon.position.set(2, 1.2, -1.5);
  scene.add(subject, table, wheel, ...makeGarlands(), lamp, moon, new THREE.HemisphereLight(0x5566aa, 0x332211, 0.7));

  const distance = 0.58;
  const centre = new THREE.Vector3(0, 0.075, 0);
  return {
    scene,
    centre,
    focus: distance - 0.04,
    pose(camera, seconds) {
      const swing = 0.12 * Math.sin(seconds / 5);
      camera.position.set(distance * Math.sin(swing), 0.1, distance * Math.cos(swing));
      camera.lookAt(centre);
      wheel.rotation.z = seconds / 12;
    },
    distanceAt: (camera, point) => castRay(scene, camera, point),
    dispose() {
      disposeScene(scene);
    },
  };
}
