/** Change of value: SubscribeCOV, the table of subscriptions, and notifications. */
@NullMarked
package io.ferrule.bacnet.server.cov;

import org.jspecify.annotations.NullMarked;
