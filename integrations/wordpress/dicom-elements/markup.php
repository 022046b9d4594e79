<?php
/** From an author's options to HTML. Only the names listed here get through, and every value is escaped. */

namespace DicomElements;

defined( 'ABSPATH' ) || exit;

const TEXTS = array(
	'alt', 'series', 'slice', 'preset', 'window-center', 'window-width', 'colormap', 'interpolation', 'zoom', 'rotation',
	'image-area', 'image-point', 'canvas-point', 'tool', 'sync', 'scope', 'frame-rate', 'loading', 'preload', 'orientation', 'mode', 'slab',
);

const FLAGS = array( 'controls', 'info', 'invert', 'hide-overlays', 'flip-horizontal', 'flip-vertical', 'playing', 'reference-lines' );

function text( array $options, string $name ): string {
	return is_scalar( $options[ $name ] ?? null ) ? trim( (string) $options[ $name ] ) : '';
}

function is_on( array $options, string $name ): bool {
	return filter_var( text( $options, $name ), FILTER_VALIDATE_BOOLEAN );
}

/** Escaped, or empty if it is not http(s). esc_url() would drop the braces of a range, and take "ct/1.dcm" for a host. */
function url( array $options, string $name ): string {
	$url = strtr( text( $options, $name ), array( '{' => '%7B', '}' => '%7D' ) );
	return esc_url( preg_match( '~^([^/]*:|/|$)~', $url ) ? $url : home_url( "/$url" ), array( 'http', 'https' ) );
}

function length( array $options, string $name, string $property ): string {
	$valid = preg_match( '/^(\d+(?:\.\d+)?)(px|r?em|vh|vw|%)?$/D', text( $options, $name ), $parts );
	return $valid ? sprintf( '%s:%s%s;', $property, $parts[1], $parts[2] ?? 'px' ) : '';
}

function viewport_attributes( array $options ): string {
	$html = sprintf( ' src="%s"', url( $options, 'src' ) );
	foreach ( TEXTS as $name ) {
		$html .= '' === text( $options, $name ) ? '' : sprintf( ' %s="%s"', $name, esc_attr( text( $options, $name ) ) );
	}
	foreach ( FLAGS as $name ) {
		$html .= is_on( $options, $name ) ? " $name" : '';
	}
	$poster = url( $options, 'poster' );
	$style  = length( $options, 'width', 'max-width' ) . length( $options, 'height', 'height' );
	return $html . ( $poster ? " poster=\"$poster\"" : '' ) . ( $style ? " style=\"$style\"" : '' );
}

function children( array $options ): string {
	$mask = url( $options, 'segmentation' );
	$html = $mask ? "<segmentation-layer src=\"$mask\" readonly></segmentation-layer>" : '';

	// Each element shows its own kinds of shape, and a file may hold both.
	$shapes = url( $options, 'annotations' );
	$source = $shapes ? " src=\"$shapes\"" : '';
	foreach ( array( 'draw' => 'freehand-roi', 'measure' => 'measure-tool' ) as $option => $tag ) {
		if ( $shapes || is_on( $options, $option ) ) {
			$html  .= "<$tag$source" . ( is_on( $options, $option ) ? '' : ' readonly' ) . "></$tag>";
			$source = '';
		}
	}
	return $html;
}

/** A figure, or nothing without a usable `src`. `$wrapper` holds the figure's attributes, already escaped. */
function markup( array $options, string $wrapper ): string {
	$options += array( 'controls' => true, 'loading' => 'lazy', 'preload' => 'nearby' );
	$src      = url( $options, 'src' );
	if ( ! $src ) {
		return '';
	}
	// Feeds and readers without scripts still get the file. A numbered range is no address to link to.
	$label   = esc_html( text( $options, 'caption' ) );
	$caption = false !== strpos( $src, '%7B' ) ? $label : sprintf(
		'%s <a href="%s">%s</a>',
		$label,
		$src,
		esc_html( __( 'Download the DICOM file', 'dicom-elements' ) )
	);
	$html    = sprintf(
		'<figure %1$s><%2$s%3$s>%4$s</%2$s>%5$s</figure>',
		$wrapper,
		text( $options, 'orientation' ) || text( $options, 'mode' ) ? 'volume-viewport' : 'dicom-viewport',
		viewport_attributes( $options ),
		children( $options ),
		$caption ? '<figcaption class="wp-element-caption">' . trim( $caption ) . '</figcaption>' : ''
	);
	// Shortcodes are expanded after blocks, and an author's text must stay text.
	return strtr( $html, array( '[' => '&#91;', ']' => '&#93;' ) );
}
