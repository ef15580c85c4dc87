package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.nio.file.Path;

import dev.loopmonitor.sample.SampleApplication;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

/** The page in Chromium, behind a proxy that can replace its data or hold it back. */
@Tag("external")
abstract class ScriptedDashboard {

	static final String MARKUP = "\"></script><img src=x onerror=alert(1)>&lt;";

	@AutoClose
	static ConfigurableApplicationContext application;

	@AutoClose
	static PrefixProxy proxy;

	@AutoClose
	static Browser browser;

	@BeforeAll
	static void start(@TempDir Path profile) throws IOException {
		application = SpringApplication.run(SampleApplication.class, "--server.port=0", "--sample.traffic=false",
				"--server.shutdown=immediate", "--spring.application.name=" + MARKUP);
		proxy = new PrefixProxy("http://127.0.0.1:" + application.getEnvironment().getProperty("local.server.port"));
		browser = new Browser(profile);
	}

	@BeforeEach
	void reset() {
		browser.leave();
		proxy.passThrough();
		proxy.answerStacks(200, "");
		browser.complaints();
	}

	static void open(Scene scene) {
		proxy.answer(200, scene.json());
		browser.open(proxy.dashboard());
	}

	static void assertNoMarkup() {
		assertThat(browser.run("return document.querySelectorAll('img, body script').length")).isEqualTo(0L);
		assertThat(browser.complaints()).isEmpty();
	}

}
