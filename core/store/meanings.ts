export const MEANINGS = ['author', 'reviewer', 'approver'] as const;
export type Meaning = (typeof MEANINGS)[number];

export const SHORTEST_PASSWORD = 8;
