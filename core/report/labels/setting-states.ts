import { hasSay } from '../../analysis/models/lookup.ts';
import type { PlanSetting } from '../../analysis/plan-setting.ts';
import { DEFAULT_PLAN, type Plan } from '../../analysis/plan.ts';
import { valueAt } from '../../differences.ts';
import { SETTING_GROUPS } from './plan-settings.ts';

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

export type SettingStates = { title: string; settings: SettingState[] }[];

/** The settings that have a say under this plan, in their groups. */
export function settingStates(plan: Plan): SettingStates {
  const stateOf = (setting: PlanSetting): SettingState => {
    const own = valueAt(plan, setting.key);
    const usual = valueAt(DEFAULT_PLAN, setting.key);
    const value = own === undefined ? usual : own;
    return {
      ...setting,
      value,
      shown: inWords(setting, value),
      usual: inWords(setting, usual),
      reason: plan.reasons?.[setting.key],
    };
  };
  const applies = ({ key }: PlanSetting): boolean =>
    hasSay(plan.model, key) && (plan.standardise !== null || key !== 'standardise.untilWeek');
  return SETTING_GROUPS.filter(({ when }) => !when || valueAt(plan, when[0]) === when[1])
    .map(({ title, settings }) => ({ title, settings: settings.filter(applies).map(stateOf) }))
    .filter(({ settings }) => settings.length > 0);
}
