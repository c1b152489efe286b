import { placementOf } from '../../shared/section.ts';
import { operations } from '../../solver/operations/index.ts';
import { scanOfPart } from './part-fits.ts';

/** What `nfold reconstruct --section auto` makes of a generated part, beside the truth. */
export async function reconstructSection(id, options) {
  const truth = scanOfPart(id, options);
  const section = await operations.section({ cloud: truth.cloud, section: 'auto' }, {});
  const { cloud } = section;
  const { labels, result } = await operations.reconstruct({ cloud, ...placementOf(section) }, {});
  return { truth, fitted: { cloud, labels, result } };
}
