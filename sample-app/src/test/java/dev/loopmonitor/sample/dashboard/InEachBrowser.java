package dev.loopmonitor.sample.dashboard;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a class's tests in each browser, starting in a wide, light window. */
@Tag("external")
@ExtendWith(Shared.class)
@ParameterizedClass
@EnumSource(Engine.class)
abstract class InEachBrowser {

	@Parameter
	Engine engine;

	Browser browser;

	@BeforeEach
	void resetBrowser() {
		this.browser = Shared.browser(this.engine);
		this.browser.resize(1280);
		this.browser.prefer("light");
		this.browser.complaints();
	}

	@AfterEach
	void stopPolling() {
		if (this.browser != null) {
			this.browser.leave();
		}
	}

}
