import type { Plan } from '../../analysis/plan.ts';
import { valueAt } from '../../differences.ts';
import { SETTING_GROUPS, type PlanSetting } from './plan-settings.ts';

/** A setting as one plan has it. */
export interface SettingState extends PlanSetting {
  value: unknown;
  /** The value and the default, in words. */
  shown: string;
  usual: string;
  reason?: string;
}

function inWords({ key, choices, whenAbsent = '' }: PlanSetting, value: unknown): string {
  if (key === 'standardise') return value ? 'on' : 'off';
  return value === undefined || value === null ? whenAbsent : (choices?.[String(value)] ?? String(value));
}

/** The settings that have a say under this plan, in their groups. */
export function settingStates(plan: Plan, defaults: Plan): { title: string; settings: SettingState[] }[] {
  const stateOf = (setting: PlanSetting): SettingState => {
    const own = valueAt(plan, setting.key);
    const usual = valueAt(defaults, setting.key);
    const value = own === undefined ? usual : own;
    return {
      ...setting,
      value,
      shown: inWords(setting, value),
      usual: inWords(setting, usual),
      reason: plan.reasons?.[setting.key],
    };
  };
  return SETTING_GROUPS.filter(({ when }) => !when || valueAt(plan, when[0]) === when[1]).map(
    ({ title, settings }) => ({
      title,
      settings: settings.filter(({ key }) => plan.standardise || key !== 'standardise.untilWeek').map(stateOf),
    }),
  );
}
