package io.ferrule.api.event;

/**
 * How a device is answering. Going offline marks all its points; each is good again only once it
 * has been read again.
 *
 * @param reason why it is offline; else empty
 * @param failRate the percentage of recent requests that got no reply
 * @param updateDelay how far recent polls ran behind time, in seconds
 */
public record DeviceStatus(
    String device, boolean online, String reason, double failRate, double updateDelay)
    implements Message {}
