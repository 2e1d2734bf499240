/** Where rates come from. Only a {@link RateSnapshot} gives nodes their rates. */
package io.hdfsentropy.core.rates;
