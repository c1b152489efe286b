/** Told what long work is doing, in the user's words, and how far that stage is (0 to 1). */
export type Progress = (stage: string, fraction: number) => void;
