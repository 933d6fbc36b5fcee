/** Where the manual describes each screen: a page, and perhaps a heading in it. */
export const SCREEN_PAGES: Record<string, string> = {
  Start: 'tutorial',
  Data: 'preparing-data',
  Plan: 'dossier#the-analysis-plan',
  Run: 'dossier#running-it',
  Dossier: 'dossier#versions-and-signatures',
  Export: 'exports',
  Results: 'methods#selecting-and-borrowing',
  Checks: 'checks',
  Simulation: 'simulation',
  History: 'dossier#versions-and-signatures',
  Audit: 'audit-trail#verifying',
  Qualify: 'installing#qualification',
};

export function manualAddressOf(screen: unknown): string {
  return `/manual/${SCREEN_PAGES[String(screen)] ?? ''}`;
}
