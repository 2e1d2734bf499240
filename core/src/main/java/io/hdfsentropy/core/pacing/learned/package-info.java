/** The cost model of {@code -pace learned}. No other code in core depends on it. */
package io.hdfsentropy.core.pacing.learned;
