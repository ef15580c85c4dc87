package dev.loopmonitor.sample.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

import org.openqa.selenium.bidi.browsingcontext.BrowsingContext;
import org.openqa.selenium.bidi.module.LogInspector;
import org.openqa.selenium.firefox.FirefoxCommandContext;
import org.openqa.selenium.firefox.FirefoxDriver;
import org.openqa.selenium.firefox.FirefoxOptions;
import org.openqa.selenium.firefox.GeckoDriverService;

/** Debian's Firefox, which can resolve no name and connect to nothing but loopback. */
final class Firefox extends Browser {

	private static final List<String> OFF = List.of("app.normandy.enabled", "browser.region.update.enabled",
			"datareporting.healthreport.uploadEnabled", "datareporting.policy.dataSubmissionEnabled",
			"dom.push.connection.enabled", "extensions.update.enabled", "media.gmp-manager.updateEnabled",
			"network.captive-portal-service.enabled", "network.connectivity-service.enabled",
			"toolkit.telemetry.unified",
			// A new process for each page would only cost time.
			"fission.autostart", "dom.ipc.processPrelaunch.enabled");

	/** System access lets the driver set the colour scheme, which is a preference. */
	private static final Map<String, String> ENVIRONMENT = Map.of("MOZ_DISABLE_NONLOCAL_CONNECTIONS", "1",
			"MOZ_CRASHREPORTER_DISABLE", "1", "MOZ_REMOTE_ALLOW_SYSTEM_ACCESS", "1");

	private final BlockingQueue<String> complaints = new LinkedBlockingQueue<>();

	private final FirefoxDriver driver;

	private final BrowsingContext tab;

	Firefox() {
		this(new FirefoxDriver(new GeckoDriverService.Builder().usingDriverExecutable(Engine.program("geckodriver"))
			.withEnvironment(ENVIRONMENT)
			.build(), options()));
	}

	private Firefox(FirefoxDriver driver) {
		super(Engine.FIREFOX, driver);
		this.driver = driver;
		this.tab = new BrowsingContext(driver, driver.getWindowHandle());
		LogInspector log = new LogInspector(driver);
		log.onJavaScriptException((entry) -> this.complaints.add(entry.getText()));
		log.onConsoleEntry((entry) -> this.complaints.add(entry.getText()));
	}

	private static FirefoxOptions options() {
		FirefoxOptions options = new FirefoxOptions().setBinary(Engine.program("firefox-esr").toPath())
			.addArguments("-headless")
			.enableBiDi()
			.addPreference("network.dns.disabled", true)
			.addPreference("network.proxy.type", 0)
			.addPreference("network.trr.mode", 5)
			.addPreference("services.settings.server", "data:,#remote-settings-dummy/v1")
			.addPreference("app.update.disabledForTesting", true);
		OFF.forEach((name) -> options.addPreference(name, false));
		return options;
	}

	@Override
	void setViewport(int width, int height) {
		this.tab.setViewport(width, height);
	}

	@Override
	void setScheme(String scheme) {
		this.driver.setContext(FirefoxCommandContext.CHROME);
		try {
			run("Services.prefs.setIntPref('layout.css.prefers-color-scheme.content-override', arguments[0])",
					scheme.equals("dark") ? 0 : 1);
		}
		finally {
			this.driver.setContext(FirefoxCommandContext.CONTENT);
		}
	}

	@Override
	List<String> complaints() {
		List<String> found = new ArrayList<>();
		this.complaints.drainTo(found);
		return found;
	}

}
