package io.ferrule.api.event;

/**
 * The communication status of a device. When it goes offline, all its points are marked offline.
 * Each point becomes good again only after it has been read again.
 *
 * @param reason why it is offline; else empty
 * @param failRate the percentage of recent requests that got no reply
 * @param updateDelay how far recent polls ran behind time, in seconds
 */
public record DeviceStatus(
    String device, boolean online, String reason, double failRate, double updateDelay)
    implements Message {}
