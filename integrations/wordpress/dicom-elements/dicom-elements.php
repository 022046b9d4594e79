<?php
/**
 * Plugin Name:       DICOM Elements
 * Description:       Shows DICOM images and series in posts, with a block or the [dicom] shortcode.
 * Version:           0.0.0
 * Requires at least: 6.1
 * Requires PHP:      7.4
 * License:           MIT
 * Text Domain:       dicom-elements
 * Update URI:        false
 */

namespace DicomElements;

defined( 'ABSPATH' ) || exit;

require __DIR__ . '/markup.php';
require __DIR__ . '/uploads.php';

const HANDLE = 'dicom-elements';

function register() {
	$version = get_file_data( __FILE__, array( 'Version' ) )[0];
	$script  = plugins_url( 'dist/dicom-elements.js', __FILE__ );
	wp_register_script( HANDLE, $script, array(), $version, true );

	$editor = HANDLE . '-editor';
	$needs  = array( 'wp-api-fetch', 'wp-block-editor', 'wp-blocks', 'wp-components', 'wp-element', 'wp-i18n' );
	wp_register_script( $editor, plugins_url( 'editor.js', __FILE__ ), $needs, $version, true );
	wp_add_inline_script( $editor, 'var dicomElementsScript = ' . wp_json_encode( "$script?ver=$version" ) . ';', 'before' );
	wp_set_script_translations( $editor, 'dicom-elements' );

	add_shortcode( 'dicom', __NAMESPACE__ . '\render_shortcode' );
	register_block_type( __DIR__, array( 'render_callback' => __NAMESPACE__ . '\render_block' ) );
}

function render( array $options, string $wrapper ): string {
	if ( empty( $options['src'] ) && ! empty( $options['id'] ) ) {
		$options['src'] = wp_get_attachment_url( absint( $options['id'] ) );
	}
	$markup = markup( $options, $wrapper );
	if ( $markup ) {
		wp_enqueue_script( HANDLE );
		return $markup;
	}
	$hint = __( 'This DICOM viewer has no file: give it an http(s) address as src, or the id of an upload.', 'dicom-elements' );
	return current_user_can( 'edit_posts' ) ? '<p>' . esc_html( $hint ) . '</p>' : '';
}

function render_shortcode( $attributes ): string {
	$options = array();
	foreach ( (array) $attributes as $name => $value ) {
		// A word without a value, as in [dicom info], comes with a number for a name.
		$options[ strtr( strtolower( is_int( $name ) ? $value : $name ), '_', '-' ) ] = is_int( $name ) ? true : $value;
	}
	return render( $options, 'class="wp-block-dicom-elements-viewport"' );
}

function render_block( array $attributes ): string {
	return render( $attributes, get_block_wrapper_attributes() );
}

/** Links that have the browser fetch the script's chunks together with the script. */
function preload_links(): string {
	$list   = __DIR__ . '/dist/modulepreload.json';
	$chunks = is_readable( $list ) ? json_decode( file_get_contents( $list ), true )['dicom-elements.js'] ?? array() : array();
	$links  = '';
	foreach ( $chunks as $chunk ) {
		$links .= sprintf( '<link rel="modulepreload" href="%s">' . "\n", esc_url( plugins_url( "dist/$chunk", __FILE__ ) ) );
	}
	return $links;
}

/** WordPress has no way to enqueue a module before 6.5. */
function as_module( string $tag, string $handle, string $src ): string {
	if ( HANDLE !== $handle ) {
		return $tag;
	}
	// A plugin for a CDN may have moved the script, and its chunks then come from there too.
	$links = 0 === strpos( $src, plugins_url( 'dist/', __FILE__ ) ) ? preload_links() : '';
	return $links . sprintf( '<script type="module" src="%s"></script>' . "\n", esc_url( $src ) );
}

add_action( 'init', __NAMESPACE__ . '\register' );
add_filter( 'script_loader_tag', __NAMESPACE__ . '\as_module', 10, 3 );
add_filter( 'upload_mimes', __NAMESPACE__ . '\allow_dicom' );
add_filter( 'wp_check_filetype_and_ext', __NAMESPACE__ . '\check_type', 10, 3 );
add_filter( 'wp_handle_upload_prefilter', __NAMESPACE__ . '\explain_refusal' );
