package dev.loopmonitor.loop.internal;

/** Lets this library's packages reach a monitor's engine, and keeps it out of the API. */
public abstract class EngineHolder {

	final MonitorRuntime runtime;

	protected EngineHolder(MonitorRuntime runtime) {
		this.runtime = runtime;
	}

}
