/**
 * Beam hardening, as filtered back-projection shows it. A ray through a thickness p measures only
 * p / (1 + h·p / width); what is missing is back-projected, which darkens the inside of the part
 * and lights up the air within it. The detector blurs intensities rather than thicknesses, which
 * takes a little more from the rays that graze the part.
 */

const VIEWS = 90;
/** Material as wide as the volume lets exp(-2.5), or 8%, through: a usual exposure. */
const ATTENUATION = 2.5;

/** What blurring intensities by `blur` takes from a ray, beyond what blurring thicknesses would. */
function grazingLoss(
  measured: Float64Array,
  ray: number,
  attenuation: number,
  blur: number,
): number {
  let [total, intensity, thickness] = [0, 0, 0];
  for (let lag = -Math.ceil(3 * blur); lag <= 3 * blur + 1; lag++) {
    const weight = Math.exp(-((lag / blur) ** 2) / 2);
    const other = measured[Math.max(0, Math.min(measured.length - 1, ray + lag))];
    total += weight;
    intensity += weight * Math.exp(-attenuation * other);
    thickness += weight * other;
  }
  return -Math.log(intensity / total) / attenuation - thickness / total;
}

/** Of one slice, in place. `hardening` is h above. */
export function hardenSlice(
  slice: Float32Array,
  width: number,
  hardening: number,
  blur: number,
): void {
  if (slice.every((density) => density === 0)) return;
  const height = slice.length / width;
  const rays = Math.ceil(Math.hypot(width, height)) + 2;
  const change = new Float32Array(slice.length);
  const thicknesses = new Float64Array(rays);
  const filtered = new Float64Array(rays);
  // Shepp and Logan's ramp filter.
  const ramp = Float64Array.from(
    { length: rays },
    (_, lag) => 2 / (Math.PI * VIEWS * (1 - 4 * lag * lag)),
  );
  for (let view = 0; view < VIEWS; view++) {
    const cosine = Math.cos((Math.PI * (view + 0.5)) / VIEWS);
    const sine = Math.sin((Math.PI * (view + 0.5)) / VIEWS);
    const corner = (rays - 1 - (width - 1) * cosine - (height - 1) * sine) / 2;
    thicknesses.fill(0);
    for (let j = 0, at = 0; j < height; j++) {
      for (let i = 0, place = corner + j * sine; i < width; i++, at++, place += cosine) {
        if (slice[at] === 0) continue;
        const ray = place | 0;
        thicknesses[ray] += slice[at] * (ray + 1 - place);
        thicknesses[ray + 1] += slice[at] * (place - ray);
      }
    }
    const measured = thicknesses.map(
      (thickness) => thickness / (1 + (hardening * thickness) / width),
    );
    filtered.fill(0);
    for (let ray = 0; ray < rays; ray++) {
      const grazing = blur > 0 ? grazingLoss(measured, ray, ATTENUATION / width, blur) : 0;
      const loss = measured[ray] - thicknesses[ray] + grazing;
      if (loss === 0) continue;
      for (let other = 0; other < rays; other++)
        filtered[other] += loss * ramp[Math.abs(other - ray)];
    }
    for (let j = 0, at = 0; j < height; j++) {
      for (let i = 0, place = corner + j * sine; i < width; i++, at++, place += cosine) {
        const ray = place | 0;
        change[at] += filtered[ray] + (place - ray) * (filtered[ray + 1] - filtered[ray]);
      }
    }
  }
  for (let at = 0; at < slice.length; at++) slice[at] += change[at];
}
