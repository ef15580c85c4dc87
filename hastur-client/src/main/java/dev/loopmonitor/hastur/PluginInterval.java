package dev.loopmonitor.hastur;

/**
 * How often an agent is asked to run a plugin. On the wire it is the name in lower case.
 */
public enum PluginInterval {

	FIVE_MINUTES, THIRTY_MINUTES, HOURLY, DAILY, MONTHLY

}
