package dev.loopmonitor.support;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class ControlCharactersTests {

	@Test
	void masksAllThatCanBreakALine() {
		assertThat(ControlCharacters.mask("a\r\n\0\033\u0085\u2028\u2029 é🍏")).isEqualTo("a??????? é🍏");
	}

	@Test
	void replacesFurtherCharactersOnRequest() {
		assertThat(ControlCharacters.replace("a[1]\n", "[]", '_')).isEqualTo("a_1__");
	}

}
