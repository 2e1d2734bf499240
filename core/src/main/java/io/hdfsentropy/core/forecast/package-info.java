/** What balancing would change and gain, for the plan command, the page and the metrics. */
package io.hdfsentropy.core.forecast;
