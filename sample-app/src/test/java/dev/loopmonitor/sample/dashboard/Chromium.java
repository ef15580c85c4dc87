package dev.loopmonitor.sample.dashboard;

import java.util.List;
import java.util.Map;
import java.util.logging.Level;

import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Debian's Chromium, which can resolve no name. */
final class Chromium extends Browser {

	private final ChromeDriver driver;

	Chromium() {
		this(new ChromeDriver(
				new ChromeDriverService.Builder().usingDriverExecutable(Engine.program("chromedriver")).build(),
				options()));
	}

	private Chromium(ChromeDriver driver) {
		super(Engine.CHROMIUM, driver);
		this.driver = driver;
	}

	private static ChromeOptions options() {
		ChromeOptions options = new ChromeOptions().setBinary(Engine.program("chromium"))
			.addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
					"--disable-background-networking", "--disable-component-update", "--disable-sync",
					"--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
					"--disable-features=MediaRouter,BackForwardCache,SpareRendererForSitePerProcess");
		// A new process for each page would only cost time.
		options.addArguments("--process-per-site", "--disable-site-isolation-trials");
		if ("root".equals(System.getProperty("user.name"))) {
			options.addArguments("--no-sandbox");
		}
		LoggingPreferences logs = new LoggingPreferences();
		logs.enable(LogType.BROWSER, Level.WARNING);
		options.setCapability("goog:loggingPrefs", logs);
		return options;
	}

	@Override
	void setViewport(int width, int height) {
		this.driver.executeCdpCommand("Emulation.setDeviceMetricsOverride",
				Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
	}

	@Override
	void setScheme(String scheme) {
		this.driver.executeCdpCommand("Emulation.setEmulatedMedia",
				Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
	}

	@Override
	List<String> complaints() {
		return this.driver.manage().logs().get(LogType.BROWSER).getAll().stream().map(LogEntry::getMessage).toList();
	}

}
