/** A synthetic STEP part, built by the kernel when asked for. */
import type * as Replicad from 'replicad';

/** Six-fold but for its keyway, with six counterbored holes and six ribs. */
function keyedFlange({ draw, drawCircle, drawRectangle }: typeof Replicad): Replicad.Shape3D {
  const prism = (outline: Replicad.Drawing, from: number, to: number): Replicad.Shape3D =>
    outline.sketchOnPlane('XY', from).extrude(to - from) as Replicad.Shape3D;
  const rib = draw([10, 5])
    .lineTo([44, 5])
    .lineTo([44, 10])
    .lineTo([22, 26])
    .lineTo([10, 26])
    .close();
  let part = prism(drawCircle(50), 0, 10).fuse(prism(drawCircle(20), 0, 32));
  for (let angle = 0; angle < 360; angle += 60) {
    const hole = prism(drawCircle(3.5), 0, 10).fuse(prism(drawCircle(6), 6, 10));
    part = part
      .fuse((rib.sketchOnPlane('XZ', -2.5).extrude(5) as Replicad.Shape3D).rotate(angle))
      .cut(hole.translateX(38).rotate(angle + 30));
  }
  return part
    .cut(prism(drawCircle(11), 0, 32))
    .cut(prism(drawRectangle(8, 6).translate(10, 0), 0, 32));
}

export const stepExample = {
  id: 'keyed-flange',
  title: 'Keyed flange, STEP (synthetic)',
  build: keyedFlange,
};
