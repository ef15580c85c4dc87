package dev.loopmonitor.benchmarks.service;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A route that blocks its loop, too briefly to be a stall. */
@RestController
public class BlockingRoute {

	public static final String PATH = "/blocking";

	public static final int MILLIS = 3;

	@GetMapping(PATH)
	String block() throws InterruptedException {
		Thread.sleep(MILLIS);
		return "ok";
	}

}
