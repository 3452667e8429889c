/** What every route uses: request fields, responses, errors, JSON and the gateway's services. */
@NullMarked
package io.ferrule.console.http;

import org.jspecify.annotations.NullMarked;
