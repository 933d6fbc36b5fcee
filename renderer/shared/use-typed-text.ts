import { ref, watch, type Ref } from 'vue';

/**
 * The text in a field, which follows the value in force except while the user is typing. An answer from the core that
 * arrives then must not take their words away.
 */
export function useTypedText(inForce: () => string): { text: Ref<string>; isTyping: Ref<boolean> } {
  const text = ref(inForce());
  const isTyping = ref(false);
  watch(inForce, (value) => {
    if (!isTyping.value) text.value = value;
  });
  return { text, isTyping };
}
