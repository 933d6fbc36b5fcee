/** A setting as the Plan screen and the appendix explain it. */
export interface PlanSetting {
  key: string;
  label: string;
  explanation: string;
  /** The appendix gives this as the reason when the default is kept. */
  whyDefault: string;
  /** The values that it can take, and their labels. Without them it is a number. */
  choices?: Record<string, string>;
  /** What stands for it while it is not set. */
  whenAbsent?: string;
}
